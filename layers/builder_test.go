package layers

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/solver"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// describe writes a graph as "page/shares>targets", in the order of its names.
func describe(g *Graph) string {
	targets := make([][]string, g.Pages())
	for to, name := range g.Names {
		for _, from := range g.Into(to) {
			targets[from] = append(targets[from], name)
		}
	}
	var lines []string
	for from, name := range g.Names {
		slices.Sort(targets[from])
		lines = append(lines, fmt.Sprintf("%s/%d>%s", name, g.Shares[from], strings.Join(targets[from], ",")))
	}
	slices.Sort(lines)
	return strings.Join(lines, " ")
}

// fetched makes the visit of a page. A link ending in ? is nofollow, in ! external.
func fetched(url string, links ...string) page.Visit {
	p := &page.Page{URL: url}
	for _, link := range links {
		p.Links = append(p.Links, page.Link{
			URL: strings.TrimRight(link, "?!"), Nofollow: strings.HasSuffix(link, "?"), External: strings.HasSuffix(link, "!"),
		})
	}
	return page.Visit{Page: p}
}

func hop(from, to string) page.Visit {
	return page.Visit{Redirects: []page.Redirect{{From: from, To: to, External: to == "away"}}}
}

func TestLinkModel(t *testing.T) {
	marked := []page.Visit{fetched("a", "b", "c?", "x!"), fetched("b", "c"), fetched("c")}
	for name, c := range map[string]struct {
		visits   []page.Visit
		nofollow page.Nofollow
		want     string
	}{
		"nofollow loses its share": {marked, page.NofollowLose, "a/2>b b/1>c c/0>"},
		"nofollow is followed":     {marked, page.NofollowFollow, "a/2>b,c b/1>c c/0>"},
		"nofollow is dropped":      {marked, page.NofollowDrop, "a/1>b b/1>c c/0>"},
		"unfetched":                {[]page.Visit{fetched("a", "b", "c"), fetched("b")}, "", "a/2>b b/0>"},
		"two ways to one page":     {[]page.Visit{fetched("a", "b", "r"), fetched("b"), hop("r", "s"), hop("s", "b")}, "", "a/2>b,b b/0>"},
		"back to the linking page": {[]page.Visit{fetched("a", "r"), hop("r", "a")}, "", "a/1>a"},
		"a loop and a way out":     {[]page.Visit{fetched("a", "r", "o"), hop("r", "s"), hop("s", "r"), hop("o", "away")}, "", "a/2>"},
		"a known redirect":         {[]page.Visit{hop("r", "a"), fetched("a", "b"), fetched("b", "r")}, "", "a/1>b b/1>a"},
	} {
		var site page.Site
		builder := NewBuilder(c.nofollow, func(solver.Block) {})
		for _, visit := range c.visits {
			site.Add(visit)
			builder.Add(visit)
		}
		builder.Flush()
		if live, saved := describe(builder.Graph()), describe(FromSite(&site, c.nofollow)); live != c.want || saved != c.want {
			t.Errorf("%s: live %q, saved %q, want %q", name, live, saved, c.want)
		}
	}
}

func TestALargeLayerIsSentInBlocks(t *testing.T) {
	const pages = 3000
	var links []string
	for i := range pages {
		links = append(links, fmt.Sprint(i))
	}
	var sizes []int
	settled := 0
	builder := NewBuilder("", func(b solver.Block) {
		sizes, settled = append(sizes, len(b.Shares)), settled+len(b.Settled)
	})
	for i, url := range append([]string{"home"}, links...) {
		visit := fetched(url, "home")
		if i == 0 {
			visit = fetched(url, links...)
		}
		visit.Queued, visit.EndsLayer = pages-i, i == 0 || i == pages
		builder.Add(visit)
	}
	if sizes[0] != 1 || slices.Max(sizes) != 256 || sizes[len(sizes)-1] > 64 || settled != pages+1 {
		t.Errorf("block sizes %v, %d pages settled", sizes, settled)
	}
}
