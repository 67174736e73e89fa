package fetch

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"
)

// Network lets a test, or the demo, stand in for DNS and sockets. Nil fields mean the real ones.
type Network struct {
	Resolve func(ctx context.Context, host string) ([]netip.Addr, error)
	Dial    func(ctx context.Context, network, address string) (net.Conn, error)
}

// guard keeps a crawl that starts on a public address away from internal ones.
// It dials the very addresses that it checked, so a name cannot change between.
type guard struct {
	Network
	decide        sync.Once
	startedPublic bool
}

func newGuard(n Network) *guard { return &guard{Network: n} }

func (n Network) lookUp(ctx context.Context, host string) ([]netip.Addr, error) {
	if literal, err := netip.ParseAddr(host); err == nil {
		return []netip.Addr{literal}, nil
	}
	if n.Resolve != nil {
		return n.Resolve(ctx, host)
	}
	return net.DefaultResolver.LookupNetIP(ctx, "ip", host)
}

func (n Network) connect(ctx context.Context, network, address string) (net.Conn, error) {
	if n.Dial != nil {
		return n.Dial(ctx, network, address)
	}
	return (&net.Dialer{Timeout: 15 * time.Second}).DialContext(ctx, network, address)
}

func (g *guard) networkFor(ctx context.Context) Network {
	if c := commonsOf(ctx); c != nil {
		return c.Network
	}
	return g.Network
}

// permitted returns the addresses of a host that may be dialled.
func (g *guard) permitted(ctx context.Context, host string) ([]netip.Addr, error) {
	addresses, err := g.networkFor(ctx).lookUp(ctx, host)
	if err != nil {
		return nil, err
	}
	g.decide.Do(func() { g.startedPublic = slices.ContainsFunc(addresses, isPublic) })
	why := "the crawl began on a public one"
	isPublicOnly := commonsOf(ctx) != nil && commonsOf(ctx).PublicOnly
	if isPublicOnly {
		why = "a report may lead to none without --allow-private"
	}
	if g.startedPublic || isPublicOnly {
		addresses = slices.DeleteFunc(slices.Clone(addresses), func(a netip.Addr) bool { return !isPublic(a) })
	}
	if len(addresses) == 0 {
		return nil, &Failure{Cause: Forbidden, text: fmt.Sprintf("%s is an internal address, and %s", host, why)}
	}
	return addresses, nil
}

// checkProxied vets a host that a proxy will dial. A name that only the proxy
// can resolve counts as public.
func (g *guard) checkProxied(ctx context.Context, host string) error {
	_, err := g.permitted(ctx, host)
	if CauseOf(err) == Forbidden {
		return err
	}
	g.decide.Do(func() { g.startedPublic = true })
	return nil
}

func (g *guard) dial(ctx context.Context, network, address string) (conn net.Conn, err error) {
	if ctx.Value(proxyKey{}) != nil { // the user's own proxy may be anywhere
		return g.networkFor(ctx).connect(ctx, network, address)
	}
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	addresses, err := g.permitted(ctx, host)
	// IPv4 goes first, as a broken IPv6 route fails only by timing out.
	slices.SortStableFunc(addresses, func(a, b netip.Addr) int { return a.Unmap().BitLen() - b.Unmap().BitLen() })
	for i, ip := range addresses {
		conn, dialErr := g.networkFor(ctx).connect(ctx, network, net.JoinHostPort(ip.Unmap().String(), port))
		if dialErr == nil {
			return conn, nil
		} else if i == 0 {
			err = dialErr
		}
	}
	return nil, err
}

var (
	reserved = []netip.Prefix{
		netip.MustParsePrefix("0.0.0.0/8"), netip.MustParsePrefix("100.64.0.0/10"), netip.MustParsePrefix("192.0.0.0/24"),
		netip.MustParsePrefix("198.18.0.0/15"), netip.MustParsePrefix("240.0.0.0/4"), netip.MustParsePrefix("::/96"),
		netip.MustParsePrefix("fec0::/10"), netip.MustParsePrefix("64:ff9b:1::/48"),
	}
	// These carry an IPv4 address, at the given byte.
	tunnels = map[netip.Prefix]int{netip.MustParsePrefix("64:ff9b::/96"): 12, netip.MustParsePrefix("2002::/16"): 2}
)

func isPublic(ip netip.Addr) bool {
	ip = ip.Unmap().WithZone("")
	for prefix, at := range tunnels {
		if prefix.Contains(ip) {
			ip = netip.AddrFrom4([4]byte(ip.AsSlice()[at:]))
		}
	}
	return ip.IsGlobalUnicast() && !ip.IsPrivate() && !slices.ContainsFunc(reserved, func(p netip.Prefix) bool { return p.Contains(ip) })
}
