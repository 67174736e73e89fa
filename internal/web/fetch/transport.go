package fetch

import (
	"context"
	"crypto/tls"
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

func newTransport(o Options) *transport {
	t := &transport{guard: newGuard(o.Network), proxy: httpproxy.FromEnvironment().ProxyFunc()}
	t.Transport = &http.Transport{
		Proxy: func(r *http.Request) (*url.URL, error) {
			proxy, _ := r.Context().Value(proxyKey{}).(*url.URL)
			return proxy, nil
		},
		DialContext:            t.guard.dial,
		TLSClientConfig:        &tls.Config{InsecureSkipVerify: o.Insecure},
		TLSHandshakeTimeout:    o.Timeout,
		ForceAttemptHTTP2:      true,
		DisableCompression:     true, // the exchange decodes, within its cap
		MaxConnsPerHost:        o.Concurrency,
		MaxIdleConnsPerHost:    o.Concurrency,
		MaxIdleConns:           4 * o.Concurrency,
		IdleConnTimeout:        90 * time.Second,
		MaxResponseHeaderBytes: 1 << 20,
		ReadBufferSize:         32 << 10,
	}
	return t
}

func (t *transport) RoundTrip(r *http.Request) (*http.Response, error) {
	proxy, err := t.proxy(r.URL)
	if err != nil {
		return nil, err
	}
	if proxy != nil {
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
