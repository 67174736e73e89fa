package crawler

import "github.com/siterank/siterank/crawler/page"

// entry is what is known of one URL in scope.
type entry struct {
	url, anchor string
	// held is why the URL is not queued, until a better link lifts that.
	held     page.Reason
	queued   bool
	depth    int  // of the layer that it is queued for
	reported bool // as a page, a redirect or a skip

	// sponsoredFrom is the depth from which it is known as a paid link, or 0.
	sponsoredFrom int

	lineage

	requested bool
	retried   bool // for a cookie
	answer    *answer
	waiting   []*entry // queued URLs whose chains stand here
}

// frontier is the set of URLs seen, and the queue of the next layer.
type frontier struct {
	config  *Config
	entries map[string]*entry
	order   []*entry
	next    []*entry
	traps   traps
	queued  int // in this layer and the next, and not yet reported
}

func newFrontier(config *Config, onTrap func(kind, root, example string)) *frontier {
	return &frontier{config: config, entries: map[string]*entry{}, traps: traps{map[string]bool{}, map[string]*family{}, onTrap}}
}

func (f *frontier) entry(url string) *entry {
	e := f.entries[url]
	if e == nil {
		e = &entry{url: url}
		f.entries[url] = e
		f.order = append(f.order, e)
	}
	return e
}

// admit queues what a page's links lead to.
func (f *frontier) admit(p *page.Page, from lineage) {
	var fresh []*entry
	for i := range p.Links {
		link := &p.Links[i]
		if link.External {
			continue
		}
		e := f.entry(link.URL)
		// One copy of the URL, and of its usual anchor text, serves every link.
		if link.URL = e.url; e.anchor == "" {
			e.anchor = link.Anchor
		} else if link.Anchor == e.anchor {
			link.Anchor = e.anchor
		}
		switch {
		case e.queued || e.reported:
		case link.Sponsored:
			if e.held == "" || e.held == page.SkipNofollow {
				e.held, e.sponsoredFrom = page.SkipSponsored, p.Depth+1
			}
		case !f.config.Nofollow.Passes(*link):
			if e.held == "" {
				e.held = page.SkipNofollow
			}
		case f.config.MaxDepth >= 0 && p.Depth >= f.config.MaxDepth:
			e.held = page.SkipMaxDepth
		default:
			fresh = append(fresh, e)
		}
	}
	descent := f.traps.descend(from, p, fresh)
	for _, e := range fresh {
		if !f.traps.admits(descent, e) {
			e.held = page.SkipTrap
			continue
		}
		e.queued, e.depth = true, p.Depth+1
		f.queued++
		f.next = append(f.next, e)
	}
}

// isPaid reports that only sponsored links lead to the URL.
func (f *frontier) isPaid(url string) bool {
	e := f.entries[url]
	return e != nil && e.sponsoredFrom > 0 && !e.queued
}

func (f *frontier) report(e *entry) {
	if e.reported = true; e.queued {
		f.queued--
	}
}

// leftovers lists the URLs that were never fetched; those still queued get the reason.
func (f *frontier) leftovers(reason page.Reason) []page.Skip {
	var skips []page.Skip
	for _, e := range f.order {
		switch {
		case e.reported:
		case e.queued:
			skips = append(skips, page.Skip{URL: e.url, Reason: reason})
		case e.held != "":
			skips = append(skips, page.Skip{URL: e.url, Reason: e.held})
		}
	}
	return skips
}
