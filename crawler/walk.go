package crawler

import (
	"cmp"
	"context"
	"slices"

	"go.uber.org/zap"

	"github.com/siterank/siterank/crawler/page"
)

// walk is the breadth-first search. One goroutine owns it: answers come back in
// any order, and are reported in the order of the queue.
type walk struct {
	*Crawler
	visit func(page.Visit)
	pool  *pool

	traps *trapGuard

	depth, pages int
	arrived      []*entry // since the last tick
	remembered   map[string]*answer
	startAnswer  *answer
	tally        tally
}

func (w *walk) run(ctx context.Context) error {
	if w.hasMore() {
		w.learnHowPagesGoMissing(ctx, w.startAnswer)
	}
	var err error
	for w.hasMore() && err == nil {
		layer := w.frontier.takeLayer()
		w.depth++
		w.log.Info("layer", zap.Int("depth", w.depth), zap.Int("urls", len(layer)))
		err = w.crawlLayer(ctx, layer)
	}
	if w.config.OnLastPage != nil {
		w.config.OnLastPage()
	}
	reason := page.SkipMaxPages
	if err != nil {
		reason = page.SkipInterrupted
	}
	skips := w.frontier.leftovers(reason)
	w.visit(page.Visit{Skipped: skips, EndsLayer: true})

	metALimit := slices.ContainsFunc(skips, func(s page.Skip) bool { return s.Reason == reason || s.Reason == page.SkipMaxDepth })
	w.exhausted = !metALimit && !w.tally.missesPages
	w.warnOfTally()
	w.warnOfTraps()
	if w.exhausted {
		w.warnIfTiny()
	}
	return err
}

func (w *walk) hasMore() bool { return len(w.frontier.next) > 0 && w.pages < w.config.MaxPages }

// crawlLayer reports layer[head] once its chain has ended, while the URLs up to
// layer[started] are on their way. Each yields one page at most, so none is
// started that the page limit might not admit.
func (w *walk) crawlLayer(ctx context.Context, layer []*entry) error {
	for head, started := 0, 0; head < len(layer) && w.pages < w.config.MaxPages; {
		for ; started < len(layer) && w.pages+started-head < w.config.MaxPages && w.pool.hasRoom(); started++ {
			if !layer[started].from.isShut() {
				w.advance(layer[started])
			}
		}
		if head < started && w.isTrapped(ctx, layer[head]) {
			head++
			w.visit(page.Visit{Queued: w.stillToFetch(), EndsLayer: head == len(layer)})
			continue
		}
		if head < started && layer[head].isOverlooked() {
			started = head // Its trap has opened again, so the URLs behind it can be started too.
			continue
		}
		if head < started {
			if chain, ended := w.trace(layer[head]); ended {
				head++
				w.report(chain, head == len(layer))
				continue
			}
		}
		if err := w.await(ctx); err != nil {
			w.salvage(layer[head:started])
			return err
		}
	}
	return nil
}

// await takes one answer, and moves on the chains that stood waiting for it.
func (w *walk) await(ctx context.Context) error {
	r, err := w.pool.receive(ctx)
	if r.entry == nil {
		w.passOnEarly()
		return err
	}
	w.arrived = append(w.arrived, r.entry)
	waiting := r.entry.waiting
	r.entry.waiting = nil
	r.entry.answer = cmp.Or(r.entry.answer, r.answer) // A step with cookies may have answered for it meanwhile.
	for _, first := range waiting {
		w.advance(first)
	}
	return nil
}

// salvage reports, after an interrupt, the pages that arrived ahead of their turn.
func (w *walk) salvage(started []*entry) {
	for _, r := range w.pool.arrived() {
		r.entry.answer = cmp.Or(r.entry.answer, r.answer)
	}
	for _, first := range started {
		if chain, ended := w.trace(first); ended {
			w.report(chain, false)
		}
	}
}

// reportedPage takes the place of a page's answer once that has been reported, to
// free its memory. Later chains need to know only that they end there.
var reportedPage = new(answer)

// report tells of the parts of a chain that no earlier chain had.
func (w *walk) report(chain []*entry, endsLayer bool) {
	first, last := chain[0], chain[len(chain)-1]
	// The way to a challenge is not the site's own, and must not be remembered as a redirect.
	if last.answer.refused.Hinders() && !first.reported {
		first.answer, chain = last.answer, chain[:1]
	}
	v := page.Visit{EndsLayer: endsLayer}
	for i, step := range chain {
		e, a := step.own(), step.answer
		if e.reported || countOf(e.url, chain[i+1:]) > 0 { // Of several visits to a URL, the last counts.
			continue
		}
		e.answer = a
		w.frontier.report(e)
		w.tally.add(a, w.credentials.Given())
		switch {
		case a.refused != "":
			v.Skipped = append(v.Skipped, page.Skip{URL: e.url, Reason: a.refused})
		case a.redirect != nil:
			v.Redirects = append(v.Redirects, w.hop(a))
		default:
			w.pages++
			v.Page = w.place(a.page)
			if (first.isLegal || e.isLegal) && (v.Page.Kind == page.KindContent || v.Page.Kind == page.KindListing) {
				v.Page.Kind = page.KindUtility
			}
			w.judge(a, first.from, w.frontier.admit(v.Page))
		}
		if a.page != nil && w.depth > 0 {
			e.answer = reportedPage
		}
	}
	first.steps, first.from = nil, nil // The URLs behind it have their own lineage.
	w.noteLongChain(chain)
	v.Queued = w.stillToFetch()
	v.Unlikely = w.frontier.outlook.takeUnlikely(w.frontier.queued, w.pages, w.config.MaxPages)
	w.visit(v)
}

func (w *walk) stillToFetch() int { return min(w.frontier.queued, w.config.MaxPages-w.pages) }

// place gives a page its depth, and its links their scope.
func (w *walk) place(p *page.Page) *page.Page {
	p.Depth = w.depth
	for i := range p.Links {
		p.Links[i].External = !w.scope.holds(p.Links[i].URL)
	}
	return p
}

func (w *walk) hop(a *answer) page.Redirect {
	hop := *a.redirect
	hop.External = !w.scope.holds(hop.To)
	return hop
}
