package crawler

import (
	"regexp"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/weburl"
)

// A trap is an endless family of URLs. It shows in how each URL came from the
// one before, so every queued URL carries its lineage. The limits are far above
// what honest folders, archives and pagination need.
const (
	maxGrowths = 20   // links in a row, each to its page's own URL made longer
	maxRepeats = 6    // of one path segment or query parameter in such a URL
	maxBarren  = 1000 // pages in a row that bring nothing but more of their kind

	// From this far in, all the branches of a family share one allowance.
	growthsBeforeAllowance = 3
	barrenBeforeAllowance  = 12
	familyAllowance        = 1000
)

type lineage struct {
	growths, barren int
	family          *family
	// The looks of the page before, by which a mirror of it is known.
	parentTitle, parentLinks string
}

// family is the URLs that descend from one page by growths or barren pages.
type family struct {
	root string
	used int
}

// traps remembers what it takes to tell a new page from more of the same.
type traps struct {
	titles    map[string]bool
	calendars map[string]*family
	found     func(kind, root, example string)
}

var (
	// counters are the parts of a URL or title that a calendar or a pager steps through.
	counters = regexp.MustCompile(`\d+|\b(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(tember)?|oct(ober)?|` +
		`(nov|dec)(ember)?|(mon|tues|wednes|thurs|fri|satur|sun)day)\b`)
	dated = regexp.MustCompile(`(?i)[ck]alend|agenda|\b(cal|date|day|week|month|year|ym)\b|\b\d{4}[-/]\d\d?\b`)
)

func skeleton(text string) string { return counters.ReplaceAllString(strings.ToLower(text), "") }

// descent is a page about to hand its lineage to the URLs that it is first to link to.
type descent struct {
	lineage
	url, title, links string
	isBarren          bool
}

// Shallow pages are spared the test for barrenness, which no limit needs so soon.
const barrenFromDepth = 6

func (t *traps) descend(from lineage, p *page.Page, fresh []*entry) *descent {
	d := &descent{lineage: from, url: p.URL, title: p.Title}
	for i := 0; i < min(len(fresh), 8) && from.growths > 0; i++ {
		d.links += strings.TrimPrefix(fresh[i].url, p.URL[:strings.LastIndexByte(p.URL, '/')]) + " "
	}
	if p.Depth < barrenFromDepth || len(fresh) == 0 {
		return d
	}
	title, own := skeleton(p.Title), strings.TrimRight(skeleton(p.URL), "/-=")
	d.isBarren, t.titles[title] = t.titles[title], true
	for i := 0; i < len(fresh) && d.isBarren; i++ {
		d.isBarren = strings.HasPrefix(skeleton(fresh[i].url), own) || isDated(p.URL) && isAnotherView(own, fresh[i].url)
	}
	return d
}

var viewWords = regexp.MustCompile(`\b(day|week|month|year|date|view|list|ical|print)s?\b|[^a-z]`)

// isAnotherView tells a calendar's day from an archive's story, which has words of its own.
func isAnotherView(own, url string) bool {
	return isDated(url) && strings.HasPrefix(viewWords.ReplaceAllString(own, ""), viewWords.ReplaceAllString(skeleton(url), ""))
}

func isDated(url string) bool { return dated.MatchString(weburl.Path(url)) }

// admits gives a URL its lineage, unless that makes it part of a trap.
func (t *traps) admits(d *descent, e *entry) bool {
	e.lineage = lineage{parentTitle: d.title, parentLinks: d.links}
	grows := extends(d.url, e.url)
	if !grows && !d.isBarren {
		return true
	}
	if d.family == nil {
		d.family = &family{root: d.url}
	}
	if e.family = d.family; grows {
		e.growths = d.growths + 1
	}
	if d.isBarren {
		e.barren = d.barren + 1
	}
	var kind string
	switch {
	case e.growths > maxGrowths || grows && repeatsItself(e.url):
		kind = "URLs that grow without end"
	case e.barren > maxBarren:
		kind = "an endless series of like pages"
	case e.growths > growthsBeforeAllowance && (d.title == d.parentTitle || d.links == d.parentLinks) && isStutter(d.url, e.url) && d.family.spend(familyAllowance):
		kind = "one page under ever longer URLs"
	case e.barren > barrenBeforeAllowance && isDated(e.url) && t.calendar(e).spend(familyAllowance):
		kind = "an endless calendar"
	case e.barren > barrenBeforeAllowance && strings.Count(e.url, "=") > 1 && t.calendar(e).spend(2*familyAllowance):
		kind = "an endless calendar or search"
	default:
		return true
	}
	t.found(kind, e.family.root, e.url)
	return false
}

// calendar puts dated URLs of one pattern into one family, by whichever way they were reached.
func (t *traps) calendar(e *entry) *family {
	pattern := skeleton(e.url)
	if t.calendars[pattern] == nil {
		t.calendars[pattern] = &family{root: e.family.root}
	}
	e.family = t.calendars[pattern]
	return e.family
}

func (f *family) spend(allowance int) (exhausted bool) {
	f.used++
	return f.used > allowance
}

// extends reports whether child is parent with more segments or parameters.
func extends(parent, child string) bool {
	parentPath, parentQuery, _ := strings.Cut(parent, "?")
	childPath, childQuery, _ := strings.Cut(child, "?")
	if parentPath == childPath {
		return len(childQuery) > len(parentQuery) && separators(childQuery) > separators(parentQuery)
	}
	folder := parentPath[:strings.LastIndexByte(parentPath, '/')+1]
	return strings.HasPrefix(childPath, folder) && strings.Count(childPath, "/") > strings.Count(parentPath, "/")
}

// separators counts escaped ones too, as in a login link that holds the page's own URL.
func separators(query string) (n int) {
	for _, c := range []byte(query) {
		if strings.IndexByte("=&%,+|?", c) >= 0 {
			n++
		}
	}
	return n
}

// isStutter tells a mirror from a deep tree of untitled pages: the query grows,
// or a word of the path comes again.
func isStutter(parent, child string) bool {
	if strings.Contains(child, "?") {
		return true
	}
	seen := map[string]bool{}
	for segment := range strings.SplitSeq(weburl.Path(child), "/") {
		if len(segment) > 0 && seen[segment] && strings.Trim(segment, "0123456789") != "" {
			return true
		}
		seen[segment] = true
	}
	return len(child) > 2*len(parent)
}

func repeatsItself(url string) bool {
	counts := map[string]int{}
	for part := range strings.FieldsFuncSeq(weburl.Path(url), func(r rune) bool { return r == '/' || r == '?' || r == '&' }) {
		if counts[part]++; counts[part] > maxRepeats && strings.Trim(part, "0123456789") != "" {
			return true
		}
	}
	return false
}
