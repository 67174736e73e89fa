package page

import "slices"

// Kind says what a page is for.
type Kind string

// The kinds of page.
const (
	KindContent Kind = "content" // something to read: an article, a recipe, a product
	KindListing Kind = "listing" // a way to other pages: an archive, a tag, an index
	KindUtility Kind = "utility" // a login, a policy, a contact form, or a page that asks not to be indexed
	KindFile    Kind = "file"    // anything but HTML
	KindError   Kind = "error"   // a broken page, or a soft 404
	// KindDuplicate is a page whose canonical URL is another page of the crawl.
	// That depends on the other page too, so a [Page] never has it by itself.
	KindDuplicate Kind = "duplicate"
)

// Kinds lists them.
func Kinds() []Kind {
	return []Kind{KindContent, KindListing, KindUtility, KindDuplicate, KindFile, KindError}
}

// HasKinds reports whether the crawl recorded what its pages are and where their links stand.
func (s *Site) HasKinds() bool {
	return !slices.ContainsFunc(s.Pages, func(p *Page) bool { return p.Kind == "" })
}
