package fetch

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/net/http/httpguts"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Credentials are sent to one site only, and over plain http only if the crawl began so.
type Credentials struct {
	site      weburl.Site
	header    http.Header
	cookies   []string
	plainHTTP atomic.Bool
}

// NewCredentials takes headers as "Name: value", cookies as "name=value" and a
// login as "user:password". Its errors never repeat them.
func NewCredentials(site weburl.Site, headers, cookies []string, login string) (*Credentials, error) {
	c := &Credentials{site: site, header: http.Header{}}
	for i, line := range headers {
		name, value, found := strings.Cut(line, ":")
		if name, value = strings.TrimSpace(name), strings.TrimSpace(value); !found ||
			!httpguts.ValidHeaderFieldName(name) || !httpguts.ValidHeaderFieldValue(value) {
			return nil, fmt.Errorf("header number %d is not valid: write it as 'Name: value'", i+1)
		}
		c.header.Add(name, value)
	}
	for pair := range strings.SplitSeq(strings.Join(append(c.header.Values("Cookie"), cookies...), ";"), ";") {
		if pair = strings.TrimSpace(pair); strings.Contains(pair, "=") && httpguts.ValidHeaderFieldValue(pair) {
			c.cookies = append(c.cookies, pair)
		} else if pair != "" {
			return nil, errors.New("a cookie is not valid: write it as 'name=value'")
		}
	}
	c.header.Del("Cookie")
	if login != "" {
		if !strings.Contains(login, ":") {
			return nil, errors.New("basic-auth is not valid: write it as 'user:password'")
		}
		c.header.Set("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(login)))
	}
	return c, nil
}

// Given reports whether there is anything to send. It accepts nil.
func (c *Credentials) Given() bool { return c != nil && len(c.header)+len(c.cookies) > 0 }

// AllowPlainHTTP lets the credentials travel unencrypted.
func (c *Credentials) AllowPlainHTTP() { c.plainHTTP.Store(true) }

func (c *Credentials) mayGoTo(url string) bool {
	return c.Given() && c.site.Holds(url) && (!strings.HasPrefix(url, "http:") || c.plainHTTP.Load())
}

// CookiesFor returns the user's cookies as "name=value", if a request to the URL may have them.
func (c *Credentials) CookiesFor(url string) []string {
	if !c.mayGoTo(url) {
		return nil
	}
	return slices.Clone(c.cookies)
}

// addTo gives a request to the URL its credentials, if it may have them.
func (c *Credentials) addTo(r *http.Request, url string) {
	if !c.mayGoTo(url) {
		return
	}
	r.Header = r.Header.Clone()
	for name, values := range c.header {
		if r.Header[name] = values; name == "Host" {
			r.Host = values[0]
		}
	}
	addCookies(r.Header, c.cookies) // Those that the site has renewed stay.
}
