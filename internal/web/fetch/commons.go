package fetch

import (
	"context"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Commons is what the crawls of many sites share: one rule for addresses, and one set of limits for each server.
// It travels in the context, so that no request of those crawls can go without it.
type Commons struct {
	// Network, if it is set, takes the place of DNS, sockets and any proxy.
	Network Network
	// PublicOnly refuses loopback, private and link-local addresses from the first request on.
	PublicOnly bool
	// Concurrency and Rate limit the requests to one server, whichever of its sites they are for. A rate of 0 sets no cap.
	Concurrency int
	Rate        float64

	mu        sync.Mutex
	byHost    map[string]*server
	byAddress map[string]*server
}

type commonsKey struct{}

// Within returns a context whose requests are bound by the commons.
func (c *Commons) Within(ctx context.Context) context.Context {
	return context.WithValue(ctx, commonsKey{}, c)
}

// commonsOf returns nil for a crawl that is by itself.
func commonsOf(ctx context.Context) *Commons {
	c, _ := ctx.Value(commonsKey{}).(*Commons)
	return c
}

// server is an IP address. Each unusual port counts as a server of its own.
type server struct {
	slots *semaphore.Weighted
	rate  *rate.Limiter
}

// longestTurn frees the turn of a request that hangs, or one site could hold up all its neighbours.
const longestTurn = 5 * time.Second

// takeTurn waits until the URL's server may have another request. It accepts nil.
func (c *Commons) takeTurn(ctx context.Context, url string) (release func(), err error) {
	if c == nil {
		return func() {}, nil
	}
	s := c.serverOf(ctx, url)
	if err := s.slots.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	free := sync.OnceFunc(func() { s.slots.Release(1) })
	if err := s.rate.Wait(ctx); err != nil {
		free()
		return nil, err
	}
	timer := time.AfterFunc(longestTurn, free)
	return func() {
		timer.Stop()
		free()
	}, nil
}

func (c *Commons) serverOf(ctx context.Context, url string) *server {
	host, name := weburl.Host(url), weburl.Hostname(url)
	c.mu.Lock()
	known := c.byHost[host]
	c.mu.Unlock()
	if known != nil {
		return known
	}
	// A name that cannot be resolved here stands for itself. The request will say what is wrong with it.
	address := host
	if addresses, err := c.Network.lookUp(ctx, name); err == nil && len(addresses) > 0 {
		address = slices.MinFunc(addresses, netip.Addr.Compare).Unmap().String() + host[strings.LastIndex(host, name)+len(name):]
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byHost == nil {
		c.byHost, c.byAddress = map[string]*server{}, map[string]*server{}
	}
	if c.byAddress[address] == nil {
		c.byAddress[address] = &server{slots: semaphore.NewWeighted(int64(c.Concurrency)), rate: newLimiter(c.Rate)}
	}
	c.byHost[host] = c.byAddress[address]
	return c.byHost[host]
}
