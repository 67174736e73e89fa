package pipeline

import (
	"net/http"
	"slices"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run/settings"
)

// Check reports the first setting that would keep a run from starting. It makes no request.
func Check(s *settings.Settings) error {
	if _, err := crawler.New(crawlerConfig(s)); err != nil {
		return err
	}
	return s.Check()
}

func newCrawler(plan Plan, record *record, onLastPage func()) (*crawler.Crawler, error) {
	config := crawlerConfig(plan.Settings)
	config.Log = plan.Log
	config.Resume = record.earlier
	if record.earlier != nil && plan.Settings.Model.Reader {
		// Pages that an earlier release saved lack what the reader model needs, and are fetched again.
		sound := *record.earlier
		sound.Pages = slices.DeleteFunc(slices.Clone(sound.Pages), func(p *page.Page) bool { return p.Kind == "" })
		config.Resume = &sound
	}
	if config.Resume != nil {
		config.Resume = readAlike(config.Resume, config.Render)
	}
	config.OnEarly = record.addEarly
	config.OnLastPage = onLastPage
	return crawler.New(config)
}

// readAlike leaves out the pages that were rendered if this attempt does not render, and the other way round. They are fetched again.
func readAlike(earlier *page.Site, render bool) *page.Site {
	alike := *earlier
	alike.Pages = slices.DeleteFunc(slices.Clone(alike.Pages), func(p *page.Page) bool {
		return p.Status == http.StatusOK && p.IsHTML() && p.Rendered != render
	})
	return &alike
}

func crawlerConfig(s *settings.Settings) crawler.Config {
	return crawler.Config{
		URL:            s.Crawl.URL,
		Subdomains:     s.Crawl.Subdomains,
		Include:        s.Crawl.Include,
		Exclude:        s.Crawl.Exclude,
		StripParams:    s.Crawl.StripParams,
		MaxPages:       s.Crawl.MaxPages,
		MaxDepth:       s.Crawl.MaxDepth,
		MaxBodySize:    s.Crawl.MaxBodySize,
		Concurrency:    s.Crawl.Concurrency,
		Timeout:        s.Crawl.Timeout,
		Rate:           s.Crawl.Rate,
		UserAgent:      s.Crawl.UserAgent,
		IgnoreRobots:   s.Crawl.IgnoreRobots,
		SkipSitemaps:   s.Crawl.SkipSitemaps,
		FollowActions:  s.Crawl.FollowActions,
		ActionPatterns: s.Crawl.ActionPatterns,
		FollowTraps:    s.Crawl.FollowTraps,
		KeepCookies:    s.Crawl.KeepCookies,
		SkipAds:        s.Crawl.SkipAds,
		AdMarkers:      s.Crawl.AdMarkers,
		Render:         s.Crawl.Render,
		RenderAllow:    s.Crawl.RenderAllow,
		Browser:        s.Crawl.Browser,
		Insecure:       s.Crawl.Insecure,
		Headers:        s.Crawl.Headers,
		Cookies:        s.Crawl.Cookies,
		BasicAuth:      s.Crawl.BasicAuth,
		Nofollow:       s.Model.Nofollow,
	}
}
