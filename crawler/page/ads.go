package page

// Ads is what a page's served HTML shows of advertising.
type Ads struct {
	// Networks is empty on a page that only has Embeds.
	Networks []string `json:"networks,omitempty"`
	// Slots counts the places for an ad. A loader script may make more.
	Slots int `json:"slots,omitempty"`
	// Guessed counts those of them that are only empty elements with a name such as "ad-container".
	Guessed  int       `json:"guessed,omitempty"`
	Accounts []Account `json:"accounts,omitempty"`
	// Hidden describes each slot that an inline style hides.
	Hidden []string `json:"hidden,omitempty"`
	// Embeds are what the page loads from or reports to other hosts, one for each.
	Embeds []Embed `json:"embeds,omitempty"`
	// Words counts the page's own text, outside links.
	Words int `json:"words,omitempty"`
	// HasUnseenContent is set if the page offers more than those words: text that a script brings, or a film.
	HasUnseenContent bool `json:"unseen_content,omitempty"`
}

// Present reports whether there are ads. It accepts nil.
func (a *Ads) Present() bool { return a != nil && len(a.Networks) > 0 }

// Account is an id under which a page's ads are sold.
type Account struct {
	Network string `json:"network"`
	System  string `json:"system"`
	ID      string `json:"id"`
	// Seller is set if it is the kind of id that ads.txt lists.
	Seller bool `json:"seller,omitempty"`
}

// Embed is a resource that a page names.
type Embed struct {
	// Kind is "banner", "pixel", "frame" or "script".
	Kind string `json:"kind"`
	URL  string `json:"url"`
}
