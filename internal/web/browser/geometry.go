package browser

import (
	"cmp"
	"math"
	"slices"

	"github.com/siterank/siterank/crawler/page"
)

// geometry is what scripts/measure.js finds on a page.
type geometry struct {
	Slots []foundSlot
	// Content is nil if the page shows nothing.
	Content                 *page.Box
	ScreenWidth, PageHeight float64
}

type foundSlot struct {
	ID, Network string
	page.Box
	// Sticky is "fixed", "sticky" or empty.
	Sticky               string
	WasShown, IsShownNow bool
	HiddenBy             string
	// IsEmpty is set for room that is kept free for an ad which nothing asked for.
	IsEmpty bool
	// Requests are the seconds at which it asked for an ad. Those of the two minutes are above 0.
	Requests []float64
}

func bottom(b page.Box) float64 { return b.Y + b.Height }
func area(b page.Box) float64   { return b.Width * b.Height }

func overlap(a, b page.Box) page.Box {
	x, y := max(a.X, b.X), max(a.Y, b.Y)
	return page.Box{X: x, Y: y, Width: max(0, min(a.X+a.Width, b.X+b.Width)-x), Height: max(0, min(bottom(a), bottom(b))-y)}
}

func rounded(figure float64) float64 { return math.Round(figure*1000) / 1000 }

func inPixels(b page.Box) page.Box {
	return page.Box{X: math.Round(b.X), Y: math.Round(b.Y), Width: math.Round(b.Width), Height: math.Round(b.Height)}
}

// view works out the figures. A phone lays a page out wider than its screen, and shrinks it, if the page is not made for phones.
func (g geometry) view(m *mode) *page.View {
	screen := page.Box{Width: g.ScreenWidth, Height: g.ScreenWidth * float64(m.height) / float64(m.width)}
	v := &page.View{Screen: inPixels(screen), Content: inPixels(*g.Content), Slots: []page.Slot{}}
	v.Density, v.AdShare = rounded(g.density()), rounded(g.adShare())
	g.scroll(screen, v)
	for i, s := range g.Slots {
		if !s.WasShown && len(s.Requests) == 0 {
			continue // Nothing was requested for it, so it is no hidden ad.
		}
		slot := page.Slot{
			ID: s.ID, Network: s.Network, Box: inPixels(s.Box), Visible: s.WasShown, Sticky: s.Sticky != "",
			Covers: coveredBy(s, g.Slots[:i]), RefreshSeconds: refreshOf(s.Requests),
		}
		if !s.WasShown {
			slot.HiddenBy = s.HiddenBy
		}
		v.Slots = append(v.Slots, slot)
	}
	return v
}

func (g geometry) shown(yield func(foundSlot) bool) {
	for _, s := range g.Slots {
		if s.WasShown && !yield(s) {
			return
		}
	}
}

// isInColumn is false for an ad in a rail beside the content.
func (g geometry) isInColumn(s foundSlot) bool {
	return overlap(s.Box, *g.Content).Width >= min(s.Width, g.Content.Width)/2
}

// density follows the Coalition for Better Ads: the ads' heights within the main content,
// over its height. A sticky ad counts once, and so do ads that stand side by side.
func (g geometry) density() float64 {
	var height float64
	var inContent []page.Box
	for s := range g.shown {
		switch {
		case !g.isInColumn(s):
		case s.Sticky == "fixed":
			height += s.Height
		default:
			inContent = append(inContent, overlap(s.Box, *g.Content))
		}
	}
	slices.SortFunc(inContent, func(a, b page.Box) int { return cmp.Compare(a.Y, b.Y) })
	reached := math.Inf(-1)
	for _, box := range inContent {
		height += max(0, bottom(box)-max(box.Y, reached))
		reached = max(reached, bottom(box))
	}
	return min(1, height/g.Content.Height)
}

func (g geometry) adShare() float64 {
	var inside, beside float64
	for s := range g.shown {
		within := overlap(s.Box, *g.Content)
		switch {
		case s.Sticky == "fixed":
			beside += area(s.Box)
		case g.isInColumn(s):
			inside += area(within)
		default:
			beside += s.Width * within.Height
		}
	}
	return min(1, (inside+beside)/(area(*g.Content)+beside))
}

// scroll moves the screen down the page. By the usual standard, an ad is in view when half of it is.
func (g geometry) scroll(screen page.Box, v *page.View) {
	const mostStops, shortestStep = 2000, 10
	end := max(0, max(g.PageHeight, bottom(*g.Content))-screen.Height)
	stops := min(mostStops, int(end/shortestStep)) + 1
	var inViewSum, shareSum float64
	for stop := range stops {
		screen.Y = end * float64(stop) / float64(max(1, stops-1))
		inView, covered := 0, 0.0
		for s := range g.shown {
			seen := area(overlap(s.placeWhile(screen), screen))
			covered += seen
			if seen >= min(area(s.Box), area(screen))/2 {
				inView++
			}
		}
		v.AdsInView = max(v.AdsInView, inView)
		inViewSum += float64(inView)
		shareSum += min(1, covered/area(screen))
	}
	v.MeanAdsInView, v.ScreenShare = rounded(inViewSum/float64(stops)), rounded(shareSum/float64(stops))
}

func (s foundSlot) placeWhile(screen page.Box) page.Box {
	switch s.Sticky {
	case "fixed":
		s.Y += screen.Y
	case "sticky":
		s.Y = max(s.Y, screen.Y)
	}
	return s.Box
}

// coveredBy returns the first slot that shares most of its place with this one. Ads that take
// turns are not stacked, and neither is a fixed ad that the others scroll past.
func coveredBy(s foundSlot, earlier []foundSlot) string {
	for _, other := range earlier {
		areTogether := s.IsShownNow && other.IsShownNow && !s.IsEmpty && !other.IsEmpty && (s.Sticky == "fixed") == (other.Sticky == "fixed")
		if areTogether && area(overlap(s.Box, other.Box)) > min(area(s.Box), area(other.Box))/2 {
			return other.ID
		}
	}
	return ""
}

// refreshOf returns the usual time between a slot's requests, if a timer makes them. A page may ask several
// times as it loads or scrolls, or once more for some reason of its own, and that is no timer.
func refreshOf(requests []float64) *float64 {
	const atOnce, longestSeenTwice = 0.5, 55 // seconds
	var gaps []float64
	for i, last := 1, 0; i < len(requests); i++ {
		gap := requests[i] - requests[last]
		if requests[i] > 0 && gap < atOnce {
			continue
		}
		if requests[i] > 0 {
			gaps = append(gaps, gap)
		}
		last = i
	}
	if len(gaps) == 0 || len(gaps) == 1 && gaps[0] < longestSeenTwice {
		return nil
	}
	slices.Sort(gaps)
	return new(math.Round(gaps[len(gaps)/2]*10) / 10)
}
