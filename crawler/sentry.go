package crawler

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/siterank/siterank/crawler/page"
)

// sentry tells a page that is forbidden, or down, from a site that has shut the
// crawler out. One answer cannot show which it is. So the sentry asks again for
// pages that have already loaded: its witnesses. If they now fail too, it slows
// down and waits, and if that does not help it ends the crawl. It never tries to
// get round a block.
type sentry struct {
	*Crawler
	// shut is set, for good, once the site has shut us out.
	shut atomic.Pointer[trouble]
	// limitsRate is set once a refusal has passed by itself.
	limitsRate atomic.Bool

	noting    sync.Mutex
	witnesses []question // the first page that loaded, and then the latest, newest last

	// checking is held through a check, so that other workers in trouble wait and send nothing.
	checking  sync.Mutex
	lastCheck map[bool]check // by whether it was for a login
}

// check is a time at which the witnesses loaded.
type check struct {
	at        time.Time
	hadToWait bool
}

const mostWitnesses = 4

// reasonShut is empty while the site is open to us.
func (s *sentry) reasonShut() page.Reason {
	if t := s.shut.Load(); t != nil {
		return t.reason()
	}
	return ""
}

// vet returns the answer that stands for a URL: the one given, a better one, or a refusal.
func (s *sentry) vet(ctx context.Context, q question, a *answer) *answer {
	for tries := 1; a.trouble != nil; tries++ {
		open, isOpen := s.confirmOpen(ctx, a.trouble)
		if !isOpen {
			return &answer{refused: cmp.Or(s.reasonShut(), page.SkipInterrupted)}
		}
		if tries >= s.triesFor(a, open) {
			break
		}
		wasRefused := a.trouble.kind == challenge || a.trouble.kind == refusal
		a = s.ask(ctx, q)
		if wasRefused && a.trouble == nil {
			s.limitsRate.Store(true)
			s.throttle.SlowDown(q.url, 0)
		}
	}
	switch {
	case a.trouble != nil && a.trouble.kind == challenge:
		s.warn("some pages are behind %s, so the crawl is incomplete: they are listed as blocked", a.trouble.cause)
		return &answer{refused: page.SkipBlocked, trouble: a.trouble}
	case a.trouble == nil && a.page != nil && a.page.Status == http.StatusOK && a.page.IsHTML():
		s.note(q)
	}
	return a
}

// triesFor says how often in all to request a URL in trouble while its site is open.
func (s *sentry) triesFor(a *answer, open check) int {
	const whileLimited = 4
	isRefused := a.page != nil && a.page.Broken() && !a.page.Unavailable()
	switch {
	case open.at.IsZero(): // No page has loaded yet.
		return 1
	case open.hadToWait || isRefused && s.limitsRate.Load():
		return whileLimited
	case isRefused || a.trouble.kind == challenge:
		return 2 // A block may have lifted just before the witnesses were asked.
	}
	return 1
}

func (s *sentry) note(q question) {
	s.noting.Lock()
	defer s.noting.Unlock()
	q.once = true
	if len(s.witnesses) == mostWitnesses {
		s.witnesses = slices.Delete(s.witnesses, 1, 2)
	}
	s.witnesses = append(s.witnesses, q)
}

// confirmOpen returns a check that was made after this call began, unless the site is shut.
func (s *sentry) confirmOpen(ctx context.Context, t *trouble) (_ check, isOpen bool) {
	asked := time.Now()
	s.noting.Lock()
	witnesses := slices.Clone(s.witnesses)
	s.noting.Unlock()
	if len(witnesses) == 0 {
		return check{}, true
	}
	s.checking.Lock()
	defer s.checking.Unlock()
	if s.shut.Load() != nil {
		return check{}, false
	}
	if last := s.lastCheck[t.kind == login]; last.at.After(asked) {
		return last, true
	}

	pause := cmp.Or(s.config.firstPause, time.Second)
	for waits := 0; ctx.Err() == nil; waits++ {
		made := check{at: time.Now(), hadToWait: waits > 0}
		if s.witnessesLoad(ctx, witnesses, t) {
			s.lastCheck[t.kind == login] = made
			return made, true
		}
		if waits == waitsFor(t) && ctx.Err() == nil {
			s.shut.Store(t)
			s.warn("%s", t.advice())
			break
		}
		s.throttle.SlowDown(witnesses[len(witnesses)-1].url, pause<<waits)
	}
	return check{}, false
}

// waitsFor says how often to wait, twice as long each time, before giving up.
func waitsFor(t *trouble) int {
	switch t.kind {
	case login:
		return 1
	case outage:
		return 4 // These 15 seconds let a server restart.
	default:
		return 3
	}
}

// witnessesLoad asks the newest witnesses first, as a cache may still serve the home page.
func (s *sentry) witnessesLoad(ctx context.Context, witnesses []question, t *trouble) bool {
	loads := func(q question) bool {
		a := s.ask(ctx, q)
		return a.trouble == nil && (a.redirect == nil || !isTemporary(a.redirect))
	}
	if t.kind == login {
		// Public pages load without a session, so one that no longer does is the evidence.
		return !slices.ContainsFunc(witnesses, func(q question) bool {
			again := s.ask(ctx, q).trouble
			return again != nil && again.kind == login
		})
	}
	// One page may have a fault of its own, so it takes two.
	newest := len(witnesses) - 1
	return loads(witnesses[newest]) || newest > 0 && loads(witnesses[newest-1])
}
