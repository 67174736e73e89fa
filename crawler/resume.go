package crawler

import (
	"github.com/siterank/siterank/crawler/page"
)

// remembered turns an earlier attempt into answers. Resuming is the same walk
// from the start with these in place of requests, so it ends as an unbroken one
// would. Failures that may have passed are left out, to be asked again.
func remembered(site *page.Site) map[string]*answer {
	answers := map[string]*answer{}
	for _, p := range site.Pages {
		if !p.Unavailable() {
			answers[p.URL] = &answer{page: p, isRemembered: true}
		}
	}
	for _, hop := range site.Redirects {
		answers[hop.From] = &answer{redirect: &hop}
	}
	return answers
}

// recall returns an earlier attempt's answer for a URL, or nil.
func (w *walk) recall(url string) *answer {
	a := w.remembered[url]
	if a == nil || a.page == nil {
		return a
	}
	return &answer{page: a.page.Unpacked(), isRemembered: true}
}
