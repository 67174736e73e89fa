package fetch

import (
	"context"
	"crypto/x509"
	"net/http"
	"net/url"
	"time"

	"golang.org/x/net/http/httpproxy"
)

// transport reaches the network, directly or by the environment's proxy.
type transport struct {
	*http.Transport
	guard *guard
	proxy func(*url.URL) (*url.URL, error)
}

// proxyKey holds a request's proxy in its context, where the dialer can see it.
type proxyKey struct{}

// variant says how a transport differs from the usual one.
type variant struct {
	// mendsHeaders is for a server whose headers net/http refuses.
	mendsHeaders bool
	// roots, if set, are trusted in place of the system's.
	roots *x509.CertPool
}

func newTransport(o Options, guard *guard, v variant) *transport {
	t := &transport{guard: guard, proxy: httpproxy.FromEnvironment().ProxyFunc()}
	// A dead connection must be found well before its requests time out, or their retries would use it too.
	pingAfter := min(o.Timeout/4, 10*time.Second)
	t.Transport = &http.Transport{
		Proxy: func(r *http.Request) (*url.URL, error) {
			proxy, _ := r.Context().Value(proxyKey{}).(*url.URL)
			return proxy, nil
		},
		DialContext:            guard.dial,
		TLSClientConfig:        browserTLS(o.Insecure, v.roots),
		TLSHandshakeTimeout:    o.Timeout,
		ForceAttemptHTTP2:      true,
		HTTP2:                  &http.HTTP2Config{SendPingTimeout: pingAfter, PingTimeout: pingAfter},
		DisableCompression:     true, // The exchange decodes, within its cap.
		MaxConnsPerHost:        o.Concurrency,
		MaxIdleConnsPerHost:    o.Concurrency,
		MaxIdleConns:           4 * o.Concurrency,
		IdleConnTimeout:        90 * time.Second,
		MaxResponseHeaderBytes: largestHead,
		ReadBufferSize:         32 << 10,
	}
	if v.mendsHeaders {
		mendHeaders(t.Transport)
	}
	return t
}

func (t *transport) RoundTrip(r *http.Request) (*http.Response, error) {
	proxy, err := t.proxy(r.URL)
	if err != nil {
		return nil, err
	}
	if c := commonsOf(r.Context()); proxy != nil && (c == nil || c.Network.Dial == nil) {
		if err := t.guard.checkProxied(r.Context(), r.URL.Hostname()); err != nil {
			return nil, err
		}
		r = r.Clone(context.WithValue(r.Context(), proxyKey{}, proxy))
		if r.URL.Scheme == "http" {
			r.URL.Opaque = "" // a proxy needs the whole URL, which net/http then spells itself
		}
	}
	return t.Transport.RoundTrip(r)
}
