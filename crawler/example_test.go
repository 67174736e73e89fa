package crawler_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

func sampleSite() *httptest.Server {
	pages := map[string]string{
		"/": `<a href="/news">News</a> <a href="/about">About</a>`, "/news": `<a href="/">Home</a>`, "/about": `<a href="/news">News</a>`,
	}
	return httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, pages[r.URL.Path]) }))
}

// Crawl a site, and rank it while the pages arrive.
func Example() {
	site := sampleSite()
	defer site.Close()
	ctx := context.Background()

	c, err := crawler.New(crawler.DefaultConfig(site.URL))
	if err != nil {
		log.Panic(err)
	}
	blocks := make(chan solver.Block, 1024)
	builder := layers.NewBuilder(page.NofollowLose, func(b solver.Block) { blocks <- b })
	go func() {
		defer close(blocks)
		if err := c.Crawl(ctx, builder.Add); err != nil {
			log.Print(err)
		}
		builder.Flush()
	}()
	result, err := solver.Stream(ctx, blocks, solver.DefaultOptions())
	if err != nil {
		log.Panic(err)
	}
	for i, url := range builder.Graph().Names {
		fmt.Printf("%.3f %s\n", result.Ranks[i], strings.TrimPrefix(url, site.URL))
	}
	// Output:
	// 0.388 /
	// 0.397 /news
	// 0.215 /about
}
