// Package cookies keeps the cookies that a site sets, as a browser would.
package cookies

import (
	"cmp"
	"encoding/hex"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"

	"golang.org/x/net/publicsuffix"

	"github.com/siterank/siterank/internal/web/weburl"
)

// A browser keeps about this many cookies for a site, and none that is larger.
const (
	mostCookies = 180
	largest     = 4096
)

// Jar is safe for concurrent use. A nil one is empty.
//
// The standard library's jar decides which cookies go with which URL. But it
// drops quotes and other bytes that browsers send back, so it is given names and
// values in hex. And it has no limit, so the list here is what evicts the oldest.
type Jar struct {
	mu    sync.Mutex
	inner *cookiejar.Jar
	kept  []kept // oldest first
}

type kept struct {
	from   *url.URL
	cookie *http.Cookie
}

// New returns an empty jar.
func New() *Jar {
	inner, _ := cookiejar.New(&cookiejar.Options{PublicSuffixList: publicsuffix.List}) // It never fails.
	return &Jar{inner: inner}
}

// With returns a jar that also has the cookies of a response. This one stays as
// it is, and is itself returned if the response sets none.
func (j *Jar) With(address string, header http.Header) *Jar {
	if header.Get("Set-Cookie") == "" {
		return j
	}
	extended := New()
	if j != nil {
		j.mu.Lock()
		for _, k := range j.kept {
			extended.keep(k)
		}
		j.mu.Unlock()
	}
	extended.Take(address, header)
	return extended
}

// Take adds the cookies of a response.
func (j *Jar) Take(address string, header http.Header) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, line := range header.Values("Set-Cookie") {
		if cookie, ok := parse(line); ok {
			j.keep(kept{from: locate(address), cookie: cookie})
		}
	}
}

func (j *Jar) keep(k kept) {
	j.inner.SetCookies(k.from, []*http.Cookie{k.cookie})
	j.kept = append(slices.DeleteFunc(j.kept, k.replaces), k)
	if len(j.kept) > mostCookies {
		oldest := j.kept[0]
		removal := &http.Cookie{Name: oldest.cookie.Name, Domain: oldest.cookie.Domain, Path: oldest.cookie.Path, MaxAge: -1}
		j.inner.SetCookies(oldest.from, []*http.Cookie{removal})
		j.kept = j.kept[1:]
	}
}

func (k kept) replaces(other kept) bool {
	return k.cookie.Name == other.cookie.Name && k.reach() == other.reach()
}

// reach is the domain and the path that a cookie is for.
func (k kept) reach() string {
	return cmp.Or(k.cookie.Domain, k.from.Hostname()) + cmp.Or(k.cookie.Path, path.Dir(k.from.Path))
}

// Header returns the Cookie header for a URL, which is empty if there are no cookies for it.
func (j *Jar) Header(address string) string {
	if j == nil {
		return ""
	}
	var pairs []string
	for _, cookie := range j.inner.Cookies(locate(address)) {
		name, _ := hex.DecodeString(cookie.Name) // Both were encoded by parse.
		value, _ := hex.DecodeString(cookie.Value)
		pairs = append(pairs, string(name)+"="+string(value))
	}
	return strings.Join(pairs, "; ")
}

func parse(line string) (*http.Cookie, bool) {
	pair, attributes, _ := strings.Cut(line, ";")
	name, value, found := strings.Cut(pair, "=")
	if !found || len(pair) > largest {
		return nil, false
	}
	inHex := func(text string) string { return hex.EncodeToString([]byte(strings.TrimSpace(text))) }
	cookie, err := http.ParseSetCookie(inHex(name) + "=" + inHex(value) + ";" + attributes)
	return cookie, err == nil
}

// locate does not use url.Parse, which refuses some URLs that browsers request.
func locate(address string) *url.URL {
	scheme, _, _ := strings.Cut(address, ":")
	folder, _, _ := strings.Cut(weburl.Path(address), "?")
	return &url.URL{Scheme: scheme, Host: weburl.Host(address), Path: folder}
}
