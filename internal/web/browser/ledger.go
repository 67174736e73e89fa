package browser

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/weburl"
)

// ledger keeps account of the requests of all pages that got no answer.
type ledger struct {
	mu      sync.Mutex
	refused map[string]*page.Refused
	// Each of these is the first of its kind since the last warning.
	forbidden, failed, givenUp string
	// polls counts, by address, the pages that were read without an answer from it. One answer clears it for good.
	polls map[string]int
}

// mostEntries bounds each map, as a page can make up any number of names.
const mostEntries = 1000

func (l *ledger) refuse(url string, reason page.RefusalReason) {
	host := weburl.Host(url)
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.refused == nil {
		l.refused = map[string]*page.Refused{}
	}
	if l.refused[host] == nil && len(l.refused) >= mostEntries {
		host = "(further hosts)"
	}
	if l.refused[host] == nil {
		l.refused[host] = &page.Refused{Host: host}
	}
	l.refused[host].Add(page.Refused{Count: 1, Reasons: []page.RefusalReason{reason}})
}

func (l *ledger) list() []page.Refused {
	l.mu.Lock()
	defer l.mu.Unlock()
	var all []page.Refused
	for _, refused := range l.refused {
		all = append(all, *refused)
	}
	return page.SumRefused(all)
}

func (l *ledger) forbid(url string) { l.keepFirst(&l.forbidden, url) }

func (l *ledger) fail(url string, cause error) {
	l.keepFirst(&l.failed, fmt.Sprintf("%.200s (%v)", url, cause))
}

func (l *ledger) keepFirst(place *string, text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	*place = cmp.Or(*place, text)
}

const wasAnswered = math.MinInt

func pollKey(url string) string {
	address, _, _ := strings.Cut(url, "?")
	return address
}

func (l *ledger) giveUp(url string) {
	l.keepFirst(&l.givenUp, url)
	l.countPoll(url, func(pages int) int { return pages + 1 })
}

func (l *ledger) answered(url string) { l.countPoll(url, func(int) int { return wasAnswered }) }

func (l *ledger) countPoll(url string, next func(pages int) int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.polls == nil {
		l.polls = map[string]int{}
	}
	if pages, isKnown := l.polls[pollKey(url)]; isKnown || len(l.polls) < mostEntries {
		l.polls[pollKey(url)] = next(pages)
	}
}

// isLongPoll reports an address that has kept several pages waiting and never answered. Further pages need not wait for it.
func (l *ledger) isLongPoll(url string) bool {
	const enough = 3
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.polls[pollKey(url)] >= enough
}

func (l *ledger) warn(warn func(format string, args ...any)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.forbidden != "" {
		warn("robots.txt forbids scripts or data that pages need, such as %.200s, so they may lack links: "+
			"use --ignore-robots if the site is yours", l.forbidden)
	}
	if l.failed != "" {
		warn("scripts or data that pages need did not load, such as %s, so they may lack links", l.failed)
	}
	if l.givenUp != "" {
		warn("pages were read without waiting more than %v for %.200s, which looks like a long poll", longPoll, l.givenUp)
	}
	l.forbidden, l.failed, l.givenUp = "", "", ""
}
