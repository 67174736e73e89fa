package crawler

import (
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

	depth, pages, unavailable int
	arrived                   []*entry // since the last tick
	remembered                map[string]*answer
	startSymptom              string
	trapped                   map[string]bool
}

func (w *walk) run(ctx context.Context) error {
	var err error
	for len(w.frontier.next) > 0 && w.pages < w.config.MaxPages && err == nil {
		layer := w.frontier.next
		w.frontier.next = nil
		w.depth++
		w.log.Info("layer", zap.Int("depth", w.depth), zap.Int("urls", len(layer)))
		err = w.crawlLayer(ctx, layer)
	}
	reason := page.SkipMaxPages
	if err != nil {
		reason = page.SkipInterrupted
	}
	skips := w.frontier.leftovers(reason)
	w.visit(page.Visit{Skipped: skips, EndsLayer: true})
	w.exhausted = !slices.ContainsFunc(skips, func(s page.Skip) bool { return s.Reason == reason || s.Reason == page.SkipMaxDepth })
	if w.unavailable > 0 {
		w.warn("%d of the pages gave no answer, 429 or 5xx, so pages behind them may be missing: --resume asks again", w.unavailable)
	}
	if w.exhausted {
		w.warnIfTiny()
	}
	return err
}

func (w *walk) warnOfTrap(kind, root, example string) {
	const mostNamed = 10
	if !w.trapped[root] && len(w.trapped) < mostNamed {
		w.trapped[root] = true
		w.warn("left a trap below %s: %s, such as %.200s (--exclude leaves it out)", root, kind, example)
	}
}

// crawlLayer reports layer[head] once its chain has ended, while the URLs up to
// layer[started] are on their way. Each yields one page at most, so none is
// started that the page limit might not admit.
func (w *walk) crawlLayer(ctx context.Context, layer []*entry) error {
	for head, started := 0, 0; head < len(layer) && w.pages < w.config.MaxPages; {
		for ; started < len(layer) && w.pages+started-head < w.config.MaxPages && w.pool.hasRoom(); started++ {
			w.advance(layer[started])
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
	r.entry.answer, r.entry.waiting = r.answer, nil
	for _, first := range waiting {
		w.advance(first)
	}
	return nil
}

// salvage reports, after an interrupt, the pages that arrived ahead of their turn.
func (w *walk) salvage(started []*entry) {
	for _, r := range w.pool.arrived() {
		r.entry.answer = r.answer
	}
	for _, first := range started {
		if chain, ended := w.trace(first); ended {
			w.report(chain, false)
		}
	}
}

// report tells of the parts of a chain that no earlier chain had.
func (w *walk) report(chain []*entry, endsLayer bool) {
	v := page.Visit{EndsLayer: endsLayer}
	for _, e := range chain {
		if e.reported {
			continue
		}
		w.frontier.report(e)
		switch a := e.answer; {
		case a.refused != "":
			v.Skipped = append(v.Skipped, page.Skip{URL: e.url, Reason: a.refused})
		case a.redirect != nil:
			v.Redirects = append(v.Redirects, w.hop(a))
		default:
			if w.pages++; a.page.Unavailable() {
				w.unavailable++
			}
			v.Page = w.place(a.page)
			w.frontier.admit(v.Page, chain[0].lineage)
		}
	}
	w.noteLongChain(chain)
	v.Queued = min(w.frontier.queued, w.config.MaxPages-w.pages)
	w.visit(v)
}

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
