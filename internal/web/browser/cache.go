package browser

import (
	"context"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/siterank/siterank/internal/web/fetch"
)

// cacheSize is room for the scripts and styles of any one site.
const cacheSize = 64 << 20

// cache keeps the files that pages share, so that the site is asked for each only once.
type cache struct {
	mu    sync.Mutex
	files map[string]*cachedFile
	size  int
}

type cachedFile struct {
	// turn is held by the one page that is fetching the file.
	turn     *semaphore.Weighted
	response atomic.Pointer[fetch.Response]
}

func (c *cache) holds(key string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.files[key] != nil && c.files[key].response.Load() != nil
}

// get calls load unless the file is known. Do not change the response.
func (c *cache) get(ctx context.Context, key string, load func() (*fetch.Response, error)) (*fetch.Response, error) {
	file := c.entry(key)
	if err := file.turn.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer file.turn.Release(1)
	if known := file.response.Load(); known != nil {
		return known, nil
	}
	response, err := load()
	if err == nil && isShared(response) {
		file.response.Store(response)
		c.mu.Lock()
		c.size += len(response.Body)
		c.mu.Unlock()
	}
	return response, err
}

// entry starts afresh when the cache is full. The few files that every page needs come straight back.
func (c *cache) entry(key string) *cachedFile {
	const entrySize = 1 << 10
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.files == nil || c.size > cacheSize {
		c.files, c.size = map[string]*cachedFile{}, 0
	}
	if c.files[key] == nil {
		c.files[key] = &cachedFile{turn: semaphore.NewWeighted(1)}
		c.size += entrySize
	}
	return c.files[key]
}

// isShared reports an answer that other pages may be given too.
func isShared(r *fetch.Response) bool {
	isLasting := r.Status == http.StatusOK || r.Status == http.StatusNotFound || r.Status == http.StatusMovedPermanently
	return isLasting && r.Cut == nil && !strings.Contains(r.Header.Get("Cache-Control"), "no-store")
}
