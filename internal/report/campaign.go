package report

import (
	"html/template"
	"io"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/numeric/top"
)

// Campaign is what the views of a campaign show.
type Campaign struct {
	sites.Result
	// SiteCount is the number of sites before the list was cut.
	SiteCount int `json:"site_count"`
	// Layouts has, by site, some measured pages with a finding.
	Layouts map[string][]audit.Measurement `json:"layouts"`
}

// NewCampaign gathers the data of a campaign.
func NewCampaign(r *sites.Result, layouts map[string][]audit.Measurement) *Campaign {
	const mostFlagged = 100
	c := &Campaign{Result: *r, SiteCount: len(r.Sites), Layouts: layouts}
	c.Sites = append([]sites.Site{}, top.First(r.Sites, mostRows)...)
	for i, s := range c.Sites {
		if s.Evidence != nil {
			evidence := *s.Evidence
			evidence.Flagged = top.First(evidence.Flagged, mostFlagged)
			c.Sites[i].Evidence = &evidence
		}
	}
	return c
}

// Worst is for a reader without JavaScript.
func (c *Campaign) Worst() []sites.Site { return top.First(c.Sites, 10) }

var campaignTemplate = template.Must(template.ParseFS(assets, "assets/file.html", "assets/campaign.html"))

// Write writes the report as one HTML file, which may load nothing from anywhere. It has no chart, and so is small.
func (c *Campaign) Write(w io.Writer) error {
	return writeFile(w, campaignTemplate, c, Join(assets, "dom.js", "table.js", "audit.js", "layout.js", "campaign.js", "open.js"))
}
