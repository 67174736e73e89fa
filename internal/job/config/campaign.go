package config

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
)

// Campaign is how the sites of a placement report are audited.
type Campaign struct {
	MaxSites, Parallel int
	// SiteTimeout limits all the work on one site.
	SiteTimeout  time.Duration
	AllowPrivate bool
	// Fleet leaves the sites to the workers of a PostgreSQL database.
	Fleet bool

	Settings *settings.Settings
	Audit    *audit.Options
}

// DefaultCampaign returns the options of a campaign with no flags.
func DefaultCampaign() *Campaign {
	c := &Campaign{MaxSites: 100, Parallel: 8, SiteTimeout: 10 * time.Minute, Settings: settings.Default(), Audit: audit.DefaultOptions()}
	c.Settings.Crawl.MaxPages = 500
	return c
}

// notForCampaigns are the settings that make sense for one site only. Credentials would go to every site of the report.
var notForCampaigns = []string{"header", "cookie", "basic-auth", "include", "no-ads", "placements"}

// SizeFlags defines how many sites are audited.
func (c *Campaign) SizeFlags(f *pflag.FlagSet) {
	settings.IntVar(f, &c.MaxSites, "max-sites", c.MaxSites, "audit this many sites, those with most cost, or else most impressions")
	settings.IntVar(f, &c.Parallel, "parallel", c.Parallel, "sites to audit at once")
}

// Flags defines the campaign's own options, and those of crawl and audit that apply to each site.
func (c *Campaign) Flags(f *pflag.FlagSet) {
	c.SizeFlags(f)
	f.DurationVar(&c.SiteTimeout, "site-timeout", c.SiteTimeout, "time limit of all the work on one site")
	f.BoolVar(&c.AllowPrivate, "allow-private", c.AllowPrivate, "let the report name loopback and private addresses")
	f.BoolVar(&c.Fleet, "fleet", c.Fleet, "leave the sites to the workers of a PostgreSQL database")

	ofASite := pflag.NewFlagSet("site", pflag.ContinueOnError)
	c.Settings.Flags(ofASite)
	c.Audit.Flags(ofASite)
	ofASite.Lookup("max-pages").Usage = "pages to crawl on each site; those that were paid for are fetched besides"
	ofASite.Lookup("layout").Usage = "measure the ads of this many pages on each site in a browser, paid pages first"
	ofASite.VisitAll(func(flag *pflag.Flag) {
		if !slices.Contains(notForCampaigns, flag.Name) {
			f.AddFlag(flag)
		}
	})
}

// FlagSet returns the options as flags of their own.
func (c *Campaign) FlagSet() *pflag.FlagSet {
	f := pflag.NewFlagSet("campaign", pflag.ContinueOnError)
	c.Flags(f)
	return f
}

// Apply sets the values given, and leaves the others.
func (c *Campaign) Apply(values settings.Values) error {
	unknown, err := settings.SetKnown(c.FlagSet(), values)
	for name := range unknown {
		return fmt.Errorf("%w %q for a campaign", settings.ErrUnknown, name)
	}
	return err
}

// Check reports the first option that is out of range. It makes no request.
func (c *Campaign) Check() error {
	const mostSites, mostAtOnce = 100_000, 256
	switch {
	case c.MaxSites < 1 || c.MaxSites > mostSites:
		return fmt.Errorf("max-sites %d is out of range: use 1 to %d", c.MaxSites, mostSites)
	case c.Parallel < 1 || c.Parallel > mostAtOnce:
		return fmt.Errorf("parallel %d is out of range: use 1 to %d", c.Parallel, mostAtOnce)
	case c.SiteTimeout < time.Second:
		return fmt.Errorf("site-timeout %v is out of range: use 1s or more", c.SiteTimeout)
	}
	trial := *c.Settings
	trial.Crawl.URL = "https://site.example/"
	return cmp.Or(pipeline.Check(&trial), c.Audit.Prepare())
}

// ResolveCampaign returns the options of a campaign's entry, and the path of its report, with this process's environment variables.
func (s Site) ResolveCampaign() (c *Campaign, path string, err error) {
	values, err := s.expandedValues()
	if err != nil {
		return nil, "", err
	}
	path = strings.Join(values["placements"], "")
	delete(values, "placements")
	c = DefaultCampaign()
	return c, path, c.Apply(values)
}

func (s Site) checkCampaign() error {
	c, path, err := s.ResolveCampaign()
	switch {
	case err != nil:
		return err
	case s.Name == "" || path == "" || s.URL != "":
		return errors.New("a campaign needs a name and placements, which is the path of its report, and takes no url")
	}
	if _, err := os.Stat(path); err != nil {
		return fmt.Errorf("placements: %w", err)
	}
	return c.Check()
}

// forCampaigns returns the defaults without what is meant for single sites.
func (s Site) forCampaigns() Site {
	s = s.clone()
	s.IsCampaign = true
	maps.DeleteFunc(s.Values, func(name string, _ settings.Value) bool {
		return name == "max-pages" || slices.Contains(notForCampaigns, name)
	})
	s.Alerts = Alerts{Webhook: s.Alerts.Webhook, Failed: s.Alerts.Failed}
	return s
}
