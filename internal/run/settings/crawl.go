package settings

import (
	"time"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/version"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Crawl says what to crawl and how. Each field is that of the same name in
// crawler.Config, which documents it. The copy keeps a run free of the crawler,
// and a test in the pipeline holds the two together.
type Crawl struct {
	URL              string
	Subdomains       bool
	Include, Exclude []string
	StripParams      []string

	MaxPages, MaxDepth int
	MaxBodySize        int64

	Concurrency  int
	Timeout      time.Duration
	Rate         float64
	UserAgent    string
	IgnoreRobots bool
	SkipSitemaps bool

	FollowActions  bool
	ActionPatterns []string
	FollowTraps    bool
	KeepCookies    bool

	SkipAds   bool
	AdMarkers string

	Render      bool
	RenderAllow []string
	Browser     string

	Insecure         bool
	Headers, Cookies []string
	BasicAuth        string
}

func defaultCrawl() Crawl {
	return Crawl{
		StripParams: weburl.DefaultTracking(),
		MaxPages:    100_000,
		MaxDepth:    -1,
		MaxBodySize: 32 << 20,
		Concurrency: 5,
		Timeout:     30 * time.Second,
		UserAgent:   version.UserAgent(),
	}
}

// CrawlFlags defines the crawler's options.
func (s *Settings) CrawlFlags(f *pflag.FlagSet) {
	c := &s.Crawl
	IntVar(f, &c.Concurrency, "concurrency", c.Concurrency, "requests at once")
	IntVar(f, &c.MaxPages, "max-pages", c.MaxPages, "stop after this many pages")
	f.Var((*depth)(&c.MaxDepth), "max-depth", "deepest layer to fetch; the start page has depth 0")
	f.Var((*size)(&c.MaxBodySize), "max-body-size", "cut a page off at this decoded size")
	f.DurationVar(&c.Timeout, "timeout", c.Timeout, "time limit of one request")
	f.BoolVar(&c.Subdomains, "subdomains", c.Subdomains, "crawl the start host's subdomains too")
	f.StringArrayVar(&c.Include, "include", c.Include, "crawl only URLs that match this `regexp` (repeatable)")
	f.StringArrayVar(&c.Exclude, "exclude", c.Exclude, "leave out URLs that match this `regexp` (repeatable)")
	f.StringSliceVar(&c.StripParams, "strip-params", c.StripParams, "URL parameters to remove, as a `list`; '' keeps all")
	f.StringVar(&c.UserAgent, "user-agent", c.UserAgent, "User-Agent header")
	f.Float64Var(&c.Rate, "rate", c.Rate, "requests a second at most; 0 sets no fixed cap")
	f.BoolVar(&c.IgnoreRobots, "ignore-robots", c.IgnoreRobots, "disregard robots.txt; for the site's owner")
	f.BoolVar(&c.FollowActions, "follow-actions", c.FollowActions, "request links that change something too, such as logout or delete")
	f.StringArrayVar(&c.ActionPatterns, "action-pattern", c.ActionPatterns, "also take URLs that match this `regexp` for actions (repeatable)")
	f.BoolVar(&c.FollowTraps, "follow-traps", c.FollowTraps, "go on where pages bring nothing new, as in an endless calendar")
	f.BoolVar(&c.KeepCookies, "keep-cookies", c.KeepCookies, "carry the site's cookies from page to page")
	f.BoolVar(&c.SkipSitemaps, "no-sitemaps", c.SkipSitemaps, "do not read sitemaps to find orphans")
	f.BoolVar(&c.SkipAds, "no-ads", c.SkipAds, "do not look for ads")
	f.Var((*fileText)(&c.AdMarkers), "markers", "further ad markers, as a YAML list")
	f.BoolVar(&c.Render, "render", c.Render, "run each page's JavaScript in a browser before reading it")
	f.StringSliceVar(&c.RenderAllow, "render-allow", c.RenderAllow, "let pages in the browser load from this `host` too (repeatable)")
	f.StringVar(&c.Browser, "browser", c.Browser, "the `path` of the Chromium, Chrome or Edge to use; found by itself otherwise")
	f.BoolVar(&c.Insecure, "insecure", c.Insecure, "accept any TLS certificate")
	f.StringArrayVar(&c.Headers, "header", c.Headers, "send this `'Name: value'` to the site (repeatable)")
	f.StringArrayVar(&c.Cookies, "cookie", c.Cookies, "send this `name=value` to the site (repeatable)")
	f.StringVar(&c.BasicAuth, "basic-auth", c.BasicAuth, "log in to the site as `user:password` (or set $SITERANK_BASIC_AUTH)")
	s.ModelFlags(f)
}
