package testsite

import (
	"fmt"
	"math/rand/v2"

	"github.com/siterank/siterank/crawler/page"
)

// Synthetic returns the crawl of a large made-up site, with long, varied URLs and
// titles. Every other page has ads. Different seeds give different links.
func Synthetic(seed uint64, pages int) *page.Site {
	words, links := rand.New(rand.NewPCG(0, 0)), rand.New(rand.NewPCG(seed, 0))
	phrase := func(count int, gap string) (text string) {
		for range count {
			text += fmt.Sprintf("%s%x", gap, words.Uint32N(1<<24))
		}
		return text[1:]
	}
	site := new(page.Site)
	for i := range pages {
		p := &page.Page{URL: fmt.Sprintf("https://site.example/s%d/%s", i%40, phrase(6, "-")), Title: phrase(9, " "), Status: 200, Depth: min(i, 1+i%5)}
		if i%2 == 1 {
			p.Ads = &page.Ads{Networks: []string{"adsense"}, Slots: i % 5, Words: 500}
		}
		site.Pages = append(site.Pages, p)
	}
	for i, p := range site.Pages {
		for step := range 10 {
			target := site.Pages[(i+1+step*(pages/10)+links.IntN(pages/10-1))%pages]
			p.Links = append(p.Links, page.Link{URL: target.URL, Anchor: "Read on"})
		}
	}
	return site
}
