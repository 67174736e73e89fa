package audit

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Options say what to look for.
type Options struct {
	Advertisers []string
	// Placements is the path of a placement report.
	Placements string
	Report     placements.Options
	// Sellers are "SYSTEM=FILE" or "SYSTEM=URL".
	Sellers []string

	ThinSlots, ThinWords int
	SpamMass, SpamRank   float64

	// Layout is how many pages to measure in the browser. With a PaidQuery they are measured again, with that added to their URLs.
	Layout    int
	PaidQuery string
	Limits    Limits

	// Campaign is set where the site is one of many in a placement report.
	Campaign *CampaignPart

	// read is the placement report, which is empty if none was given.
	read placements.Report
}

// DefaultOptions returns the thresholds that docs/audit.md explains.
func DefaultOptions() *Options {
	return &Options{ThinSlots: 3, ThinWords: 200, SpamMass: 0.9, SpamRank: 3, Limits: defaultLimits()}
}

// Flags defines the options.
func (o *Options) Flags(f *pflag.FlagSet) {
	f.StringSliceVar(&o.Advertisers, "advertiser", o.Advertisers, "find the ads that lead to this `domain` (repeatable)")
	f.StringVar(&o.Placements, "placements", o.Placements, "join this placement report: a list of URLs, or a CSV or xlsx `file`")
	f.StringVar(&o.Report.URLColumn, "url-column", o.Report.URLColumn, "the report's column of URLs, by `name`")
	f.StringVar(&o.Report.ImpressionsColumn, "impressions-column", o.Report.ImpressionsColumn, "its column of impressions, by `name`, or none")
	f.StringVar(&o.Report.CostColumn, "cost-column", o.Report.CostColumn, "its column of cost, by `name`, or none")
	f.StringVar(&o.Report.DecimalMark, "decimal-mark", o.Report.DecimalMark, "the `mark` before its fractions: . or ,")
	f.StringArrayVar(&o.Sellers, "sellers", o.Sellers, "check ads.txt against a sellers.json, as `SYSTEM=FILE|URL` (repeatable)")
	settings.IntVar(f, &o.ThinSlots, "thin-slots", o.ThinSlots, "a page is ad-heavy from this many slots")
	settings.IntVar(f, &o.ThinWords, "thin-words", o.ThinWords, "and thin below this many words")
	f.Float64Var(&o.SpamMass, "spam-mass", o.SpamMass, "a page is suspect from this spam mass")
	f.Float64Var(&o.SpamRank, "spam-rank", o.SpamRank, "if its rank is at least this many times the average")
	settings.IntVar(f, &o.Layout, "layout", o.Layout, "measure the ads of this many pages in a browser, those with most spend first")
	f.StringVar(&o.PaidQuery, "paid-query", o.PaidQuery, "measure them again with this `query` added, such as utm_source=taboola")
	o.Limits.flags(f)
}

// Prepare checks the options and reads the report, so that a fault shows before any crawl.
func (o *Options) Prepare() error {
	if o.ThinSlots < 1 || o.ThinWords < 0 || !(o.SpamMass > 0 && o.SpamMass <= 1) || !(o.SpamRank >= 0) {
		return errors.New("a threshold is out of range: thin-slots starts at 1, thin-words and spam-rank at 0, and spam-mass goes up to 1")
	}
	if err := o.checkLayout(); err != nil {
		return err
	}
	for i, advertiser := range o.Advertisers {
		typed, err := weburl.ParseTyped(advertiser)
		if err != nil {
			return fmt.Errorf("advertiser %q is not a domain: give one such as shop.example", advertiser)
		}
		o.Advertisers[i] = strings.TrimPrefix(weburl.Hostname(typed.URL), "www.")
	}
	for _, pair := range o.Sellers {
		system, source, _ := strings.Cut(pair, "=")
		if _, isURL := weburl.Absolute(source); system == "" || source == "" || strings.Contains(system, "/") {
			return fmt.Errorf("sellers %q is not valid: write it as exchange.example=sellers.json", pair)
		} else if _, err := os.Stat(source); err != nil && !isURL {
			return fmt.Errorf("sellers: %w", err)
		}
	}
	if o.Placements == "" {
		return nil
	}
	read, err := placements.ReadFile(o.Placements, o.Report)
	if _, isMissing := errors.AsType[*fs.PathError](err); isMissing {
		return fmt.Errorf("placements: %w", err)
	}
	if err == nil {
		o.read = *read
	}
	return err
}

// UseReport takes a placement report that has been read.
func (o *Options) UseReport(read placements.Report) { o.read = read }

func (o *Options) checkLayout() error {
	const mostMeasured = 1000 // Their pictures are held in memory, and saved with the audit.
	o.PaidQuery = strings.TrimLeft(strings.TrimSpace(o.PaidQuery), "?&")
	switch {
	case o.Layout < 0 || o.Layout > mostMeasured:
		return fmt.Errorf("layout %d is out of range: use 0 to %d pages", o.Layout, mostMeasured)
	case o.PaidQuery != "" && o.Layout == 0:
		return errors.New("paid-query is for pages that are measured: give --layout too")
	case strings.Contains(o.PaidQuery, "#") || strings.Contains(strings.SplitN(o.PaidQuery, "=", 2)[0], "/"):
		return fmt.Errorf("paid-query %q is not a query: give one such as utm_source=taboola&utm_medium=cpc", o.PaidQuery)
	}
	return o.Limits.check()
}

// ReadPlacements takes a placement report. The notes on it go into the audit.
func (o *Options) ReadPlacements(report io.Reader) error {
	read, err := placements.Read(report, o.Report)
	if err == nil {
		o.read = *read
	}
	return err
}
