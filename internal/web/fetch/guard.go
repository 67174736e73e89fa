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

// Network lets a test stand in for DNS and sockets. Nil fields mean the real ones.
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

func newGuard(n Network) *guard {
	if n.Resolve == nil {
		n.Resolve = func(ctx context.Context, host string) ([]netip.Addr, error) {
			return net.DefaultResolver.LookupNetIP(ctx, "ip", host)
		}
	}
	if n.Dial == nil {
		n.Dial = (&net.Dialer{Timeout: 15 * time.Second}).DialContext
	}
	return &guard{Network: n}
}

// permitted returns the addresses of a host that may be dialled.
func (g *guard) permitted(ctx context.Context, host string) ([]netip.Addr, error) {
	var addresses []netip.Addr
	var err error
	if literal, notLiteral := netip.ParseAddr(host); notLiteral == nil {
		addresses = []netip.Addr{literal}
	} else if addresses, err = g.Resolve(ctx, host); err != nil {
		return nil, err
	}
	g.decide.Do(func() { g.startedPublic = slices.ContainsFunc(addresses, isPublic) })
	if g.startedPublic {
		addresses = slices.DeleteFunc(slices.Clone(addresses), func(a netip.Addr) bool { return !isPublic(a) })
	}
	if len(addresses) == 0 {
		return nil, &Failure{Cause: Forbidden, text: fmt.Sprintf("%s is an internal address, and the crawl began on a public one", host)}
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
		return g.Dial(ctx, network, address)
	}
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	addresses, err := g.permitted(ctx, host)
	// IPv4 goes first, as a broken IPv6 route fails only by timing out.
	slices.SortStableFunc(addresses, func(a, b netip.Addr) int { return a.Unmap().BitLen() - b.Unmap().BitLen() })
	for i, ip := range addresses {
		conn, dialErr := g.Dial(ctx, network, net.JoinHostPort(ip.Unmap().String(), port))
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
