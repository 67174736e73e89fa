package fetch

import (
	"net/http"
	"time"
)

func newTransport(o Options) *http.Transport {
	return &http.Transport{
		Proxy:                  http.ProxyFromEnvironment,
		ForceAttemptHTTP2:      true,
		DisableCompression:     true, // the exchange decodes, within its cap
		MaxIdleConnsPerHost:    o.Concurrency,
		MaxIdleConns:           4 * o.Concurrency,
		IdleConnTimeout:        90 * time.Second,
		MaxResponseHeaderBytes: 1 << 20,
		ReadBufferSize:         32 << 10,
	}
}
