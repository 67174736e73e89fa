package page

// Layout is where a page's ads stand in a browser.
type Layout struct {
	// Problem says why the page could not be measured. It then has no views, which does not mean that it has no ads.
	Problem string `json:"problem,omitempty"`
	Mobile  *View  `json:"mobile"`
	Desktop *View  `json:"desktop"`
	// Caveats name what the figures leave out.
	Caveats []string `json:"caveats,omitempty"`
	// Ads is what the page shows once its scripts have run, with the accounts that they hold.
	Ads *Ads `json:"ads,omitempty"`
}

// View is a page on one screen. A slot of several sizes has its smallest, so the figures are the least that a reader meets.
type View struct {
	// Density is the height of the ads in the main content over that content's height, and DensityMax the same at their largest sizes.
	Density    float64 `json:"density"`
	DensityMax float64 `json:"density_max"`
	// AdShare is the area of the ads in and beside the main content, over that of the content and those ads.
	AdShare float64 `json:"ad_share"`
	// AdsInView is the most ads on the screen at once while scrolling, and MeanAdsInView their average.
	AdsInView     int     `json:"ads_in_view"`
	MeanAdsInView float64 `json:"mean_ads_in_view"`
	// ScreenShare is the part of the screen that ads cover, on average while scrolling.
	ScreenShare float64 `json:"screen_share"`
	Slots       []Slot  `json:"slots"`

	Screen  Box `json:"screen"`
	Content Box `json:"content"`
	// Picture may be nil.
	Picture *Picture `json:"picture,omitempty"`
}

// Box is a rectangle in CSS pixels, from the page's top left corner.
type Box struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

// Slot is one place for an ad.
type Slot struct {
	ID string `json:"id"`
	// Network is empty for a slot that the site fills itself.
	Network string `json:"network,omitempty"`
	Box
	// Visible is false if the page asks for an ad here, and the slot is never to be seen. HiddenBy then says why.
	Visible  bool   `json:"visible"`
	HiddenBy string `json:"hidden_by,omitempty"`
	// Sticky is set if it stays on the screen while the page scrolls.
	Sticky bool `json:"sticky"`
	// Covers names an earlier slot that it lies on top of, or under.
	Covers string `json:"covers,omitempty"`
	// RefreshSeconds is the time between its requests for an ad, or nil if no timer was seen.
	RefreshSeconds *float64 `json:"refresh_seconds"`
}

// Picture shows the top of a page.
type Picture struct {
	// JPEG is in base64 in JSON.
	JPEG []byte `json:"jpeg"`
	// Shows is the part of the page that it covers.
	Shows Box `json:"shows"`
}
