package fetch

import (
	"cmp"
	"net/http"
	"sync"
)

// tolerant accepts what a browser accepts and net/http does not. When a request
// fails in such a way, the server gets a transport of its own that copes, and is
// asked again. Well-behaved servers pay nothing for this.
type tolerant struct {
	options Options
	guard   *guard
	usual   *route

	mu     sync.Mutex
	routes map[string]*route // by scheme and host
}

type route struct {
	variant
	*transport
}

func newTolerant(o Options) *tolerant {
	t := &tolerant{options: o, guard: newGuard(o.Network), routes: map[string]*route{}}
	t.usual = &route{transport: newTransport(o, t.guard, variant{})}
	return t
}

func (t *tolerant) RoundTrip(r *http.Request) (*http.Response, error) {
	origin := r.URL.Scheme + "://" + r.URL.Host
	current := t.routeTo(origin)
	// Each turn of this loop sets a field of the variant, so it ends.
	for {
		response, err := current.RoundTrip(r)
		if err == nil {
			return response, nil
		}
		better := t.remedy(r, current.variant, err)
		if better == current.variant {
			return nil, err
		}
		current = t.reroute(origin, current, better)
	}
}

// remedy returns the variant that copes with a failure, or the same one if none does.
func (t *tolerant) remedy(r *http.Request, v variant, err error) variant {
	if isMalformedHead(err) {
		v.mendsHeaders = true
	}
	if chain := incompleteChain(err); chain != nil && v.roots == nil {
		v.roots = completeChain(r.Context(), &http.Client{Transport: t.usual}, chain)
	}
	return v
}

func (t *tolerant) routeTo(origin string) *route {
	t.mu.Lock()
	defer t.mu.Unlock()
	return cmp.Or(t.routes[origin], t.usual)
}

// reroute replaces a route that failed, unless another request has already done so.
func (t *tolerant) reroute(origin string, failed *route, v variant) *route {
	t.mu.Lock()
	defer t.mu.Unlock()
	if cmp.Or(t.routes[origin], t.usual) == failed {
		failed.CloseIdleConnections()
		t.routes[origin] = &route{variant: v, transport: newTransport(t.options, t.guard, v)}
	}
	return t.routes[origin]
}

func (t *tolerant) closeIdle() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.usual.CloseIdleConnections()
	for _, own := range t.routes {
		own.CloseIdleConnections()
	}
}
