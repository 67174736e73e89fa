package robots

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"sync"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/weburl"
)

const (
	maxSize      = 1 << 20
	maxRedirects = 5
)

// Gate holds requests to the robots.txt of their origin, which it fetches when
// it is first needed. Set its fields before the first use.
type Gate struct {
	// Files fetches the robots.txt files.
	Files fetch.Fetcher
	// UserAgent and ProductToken choose the group of rules, as for [Parse].
	UserAgent, ProductToken string
	// OnRead is told of each file once, before any request is held to it.
	OnRead func(origin string, file File)

	mu    sync.Mutex
	files map[string]*lazyFile
}

// File is what an origin's robots.txt says.
type File struct {
	*Rules
	// Fault is why the file could not be read. RFC 9309 then forbids everything.
	Fault error
}

type lazyFile struct {
	once sync.Once
	File
}

// Wrap returns a fetcher that refuses what robots.txt forbids.
func (g *Gate) Wrap(next fetch.Fetcher) fetch.Fetcher {
	return fetch.Func(func(ctx context.Context, request fetch.Request) (*fetch.Response, error) {
		file := g.For(ctx, request.URL)
		switch {
		case fetch.Unreachable(file.Fault):
			return nil, file.Fault // No page of that host can be reached either.
		case file.Fault != nil || !file.Allows(weburl.Path(request.URL)):
			return nil, &fetch.Refusal{Reason: page.SkipRobots, Cause: file.Fault}
		}
		return next.Fetch(ctx, request)
	})
}

// For returns the file that governs a URL.
func (g *Gate) For(ctx context.Context, url string) File {
	origin := weburl.Origin(url)
	file := g.slotOf(origin)
	file.once.Do(func() {
		text, err := g.download(ctx, origin)
		file.File = File{Rules: Parse(text, g.UserAgent, g.ProductToken), Fault: err}
		g.OnRead(origin, file.File)
	})
	return file.File
}

func (g *Gate) slotOf(origin string) *lazyFile {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.files == nil {
		g.files = map[string]*lazyFile{}
	}
	if g.files[origin] == nil {
		g.files[origin] = new(lazyFile)
	}
	return g.files[origin]
}

// download returns no text, and no error, for a site without a file.
func (g *Gate) download(ctx context.Context, origin string) (string, error) {
	request := fetch.Request{URL: origin + "/robots.txt", Accept: "text/plain,*/*;q=0.5", MaxBody: maxSize}
	r, err := fetch.Follow(ctx, g.Files, request, func(hop int, _ string) bool { return hop <= maxRedirects })
	switch {
	case err != nil:
		return "", err
	case r.Status >= 500 || r.Status == http.StatusTooManyRequests:
		return "", fmt.Errorf("it answered %d %s", r.Status, http.StatusText(r.Status))
	case r.Status/100 != 2:
		return "", nil
	case r.Cut == nil:
		return string(r.Body), nil
	case len(r.Body) < maxSize:
		return "", r.Cut
	}
	// The file was cut at the limit. Its last line goes, because half a line could allow too much.
	end := max(0, bytes.LastIndexAny(r.Body, "\r\n"))
	return string(r.Body[:end]), nil
}
