package audit

// adviceOn says what an ad buyer can do about each kind of finding.
var adviceOn = map[string]string{
	UnauthorizedSeller: "Buy only from sellers that ads.txt lists, and ask the publisher about this account.",
	SpendUnlinked:      "Exclude the page, and ask the seller where its visitors come from.",
	SpendMissing:       "Ask the seller for a refund, unless the page was removed after your ads ran.",
	HiddenSlot:         "Look at the page in a browser: a script shows most such slots.",
	LinkFarm:           "Exclude these pages, as their rank is of their own making.",
	ThinPage:           "Look at the page, and exclude it if it has little but ads.",
	ErrorPage:          "Exclude the page, as nobody comes to read it.",
	HighSpamMass:       "Check who links to the page before you pay for its rank.",
	Unreached:          "Ask the publisher how readers get to the page, and exclude it if they are bought.",
	SellerIntermediary: "Treat this account as a reseller, and ask for a direct path.",
	SellerOtherOwner:   "Ask the publisher who owns this account.",
	SellerUnlisted:     "Ask the exchange who holds this account.",
	NoindexPage:        "Check that it is a page on which you want to appear.",
	AdsTxtFault:        "Ask the publisher to mend ads.txt.",
	AdsTxtMissing:      "Ask the publisher for an ads.txt, as no seller can be checked without one.",
	HighDensity:        "Look at the page's picture, and exclude the page if your ad would be lost among the others.",
	FastRefresh:        "Ask the publisher to refresh more slowly, or exclude the page: each of its impressions is short.",
	LargeSticky:        "Ask the publisher for a smaller sticky ad, as browsers may block all the ads of such a site.",
	StackedSlots:       "Exclude the page, and ask for a refund of the impressions that lay under others.",
	MoreAdsWhenPaid:    "Exclude the site: it shows its ads to the visitors that it buys, and hides them from those who check.",
	SideSubdomain:      "Ask the publisher who visits this subdomain, and exclude it if those visitors are bought.",
	HeavyPaidPage:      "Compare the page with one that you reach from the home page, and exclude it if it is made for ads.",
}

const adviceOnMeasuredHidden = "Exclude the page, and ask for a refund of the impressions that nobody could see."
