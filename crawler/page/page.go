// Package page holds what a crawl finds. It is plain data, so that the graph and
// the store can use it without knowing of HTTP.
package page

import (
	"strings"
	"time"
)

// Page is a URL that was fetched and did not redirect.
type Page struct {
	URL string
	// Depth counts the clicks from the start page.
	Depth int
	// Status is the HTTP status, or 0 where nothing answered.
	Status int
	// ContentType is the media type, without parameters.
	ContentType string
	// Size is the decoded length of a page. For other files, which are not
	// downloaded, it is the declared length, or 0.
	Size int64
	// ResponseTime runs from the request to the last byte read.
	ResponseTime time.Duration
	Title        string
	Canonical    string
	Noindex      bool
	// Problem says why nothing answered, or which limit cut the page short.
	Problem string
	// Kind is empty in a run from before kinds were recorded.
	Kind Kind
	// Category is the part of the site that a content page says it belongs to, if it does.
	Category string
	// Soft404 is set on a page that answers as if it existed, and says that it does not.
	Soft404 bool
	// RepeatsText is set if earlier pages had shown all of its text and pictures,
	// apart from numbers. The trap guard goes by it.
	RepeatsText bool
	// Rendered is set if the page was read in a browser, after its scripts had run.
	Rendered bool
	// Links are distinct, in the order of the page, without its own URL.
	Links []Link
	// Packed holds the links in place of Links, in a small part of the room. Only a
	// compact store gives such pages. [Page.AllLinks] reads either form.
	Packed PackedLinks
	// Ads is nil on a page with no ads and nothing from other hosts.
	Ads *Ads
}

// PackedLinks are a page's links in a compact form.
type PackedLinks interface{ Unpack() []Link }

// AllLinks returns the page's links, whether they are packed or not. Do not change them.
func (p *Page) AllLinks() []Link {
	if p.Packed != nil {
		return p.Packed.Unpack()
	}
	return p.Links
}

// Unpacked returns the page with its links in Links: itself, or else a copy.
func (p *Page) Unpacked() *Page {
	if p.Packed == nil {
		return p
	}
	plain := *p
	plain.Links, plain.Packed = p.Packed.Unpack(), nil
	return &plain
}

// Broken reports whether the page answered with an error, or not at all.
func (p *Page) Broken() bool { return p.Status == 0 || p.Status >= 400 }

// Unavailable reports a failure that may pass: no answer, 429, 5xx, or a body that broke off.
func (p *Page) Unavailable() bool {
	return p.Status == 0 || p.Status == 429 || p.Status >= 500 || p.BrokeOff()
}

// BrokeOff reports that only a part of the page arrived, though it was within the crawl's limits.
func (p *Page) BrokeOff() bool {
	cause, isCut := strings.CutPrefix(p.Problem, "cut short: ")
	return isCut && !p.Broken() && !strings.HasPrefix(cause, "larger than") && !strings.HasPrefix(cause, "more than")
}

// IsHTML reports whether the page is of a type that holds links.
func (p *Page) IsHTML() bool {
	return p.ContentType == "text/html" || p.ContentType == "application/xhtml+xml"
}

// Link is every mention of one URL on one page.
type Link struct {
	URL    string
	Anchor string
	// Nofollow is set when no mention is plain, and Sponsored when moreover one
	// is marked as paid for.
	Nofollow, Sponsored bool
	// External links are outside the crawl's scope, and count for nothing.
	External bool
	// Action is set if the markup of a mention says that following it changes something.
	Action bool
	// Legal is set if a mention says that it leads to a privacy policy or to terms.
	Legal bool
	// ContentPlace is 0 for a link that stands only in the page's template, such as
	// its menu. For the others it rises with their first mention in the content.
	ContentPlace int32
}

// Merge takes in another mention of the same URL on the same page. One plain
// mention makes the link plain.
func (l *Link) Merge(other Link) {
	l.Nofollow = l.Nofollow && other.Nofollow
	l.Sponsored = l.Nofollow && (l.Sponsored || other.Sponsored)
	l.Action = l.Action || other.Action
	l.Legal = l.Legal || other.Legal
	if l.ContentPlace == 0 {
		l.ContentPlace = other.ContentPlace
	}
	if l.Anchor == "" {
		l.Anchor = other.Anchor
	}
}

// Redirect is one hop of a redirect chain.
type Redirect struct {
	From   string `json:"from"`
	To     string `json:"to"`
	Status int    `json:"status"`
	// External is set when To is outside the crawl's scope.
	External bool `json:"-"`
}

// Visit is the outcome of one queued URL.
type Visit struct {
	// Redirects are the hops that no earlier visit took.
	Redirects []Redirect
	// Page is nil if the URL led to no new page.
	Page *Page
	// Skipped are URLs that are now certain not to be fetched.
	Skipped []Skip
	// Unlikely are URLs that will probably not be fetched, as they lie past a limit or
	// are held back. A redirect or a place that falls free can still bring one in.
	Unlikely []string
	// Queued is the number of URLs that the crawl still means to fetch.
	Queued int
	// EndsLayer marks the last visit at its depth.
	EndsLayer bool
}
