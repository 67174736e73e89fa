package alert

import (
	"testing"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
)

// side is a run of the pages / and /watched, in which the second has a rank.
func side(rank float64, findings ...audit.Finding) diff.Side {
	r := run.FromSite(testsite.Sketch("/ /watched", "/watched /"), settings.Default())
	r.Ranks = []float64{1 - rank, rank}
	return diff.Side{Run: r, Audit: &audit.Audit{Findings: findings}}
}

func TestARankDropIsToldFromItsThresholdOn(t *testing.T) {
	rules := config.Alerts{RankDrops: []config.RankDrop{{Page: "/watched", Share: 0.25}}}
	before := side(0.5)
	for rank, wanted := range map[float64]bool{0.6: false, 0.49: false, 0.376: false, 0.375: true, 0.1: true} {
		if m := OnChange("news", rules, &before, side(rank)); (m != nil) != wanted {
			t.Errorf("a fall from 0.5 to %v gave %+v", rank, m)
		}
	}
}

func TestAnOutageRaisesNoRankDrop(t *testing.T) {
	rules := config.Alerts{RankDrops: []config.RankDrop{{Page: "/watched", Share: 0.25}}}
	before, now := side(0.5), side(0.1)
	now.Site.Pages[0].Status = 503
	if m := OnChange("news", rules, &before, now); m != nil {
		t.Errorf("message %+v", m)
	}
}

func TestOnlyNewFindingsOfTheSeverityAskedForAreTold(t *testing.T) {
	finding := func(subject string, severity audit.Severity) audit.Finding {
		return audit.Finding{URL: subject, Subject: subject, Severity: severity}
	}
	before := side(0.5, finding("old", audit.High))
	now := side(0.5, finding("old", audit.High), finding("h", audit.High), finding("m", audit.Medium), finding("l", audit.Low))
	for least, want := range map[audit.Severity]string{"": "", audit.High: "h", audit.Medium: "hm", audit.Low: "hml"} {
		var got string
		if m := OnChange("news", config.Alerts{Finding: least}, &before, now); m != nil {
			for _, a := range m.Alerts {
				got += a.URL
			}
		}
		if got != want {
			t.Errorf("from %q: alerts on %q, want %q", least, got, want)
		}
	}
}

func TestALostCampaignIsToldOnlyIfAskedForAndLookedFor(t *testing.T) {
	before, now := side(0.5), side(0.5)
	before.Audit.Campaigns = []audit.Campaign{{Domain: "shop.example", Sightings: []audit.Sighting{{URL: "/watched"}}}}
	now.Audit.Campaigns = []audit.Campaign{{Domain: "shop.example"}}
	asked := config.Alerts{CampaignGone: true}
	if OnChange("news", asked, &before, now) == nil || OnChange("news", config.Alerts{}, &before, now) != nil {
		t.Error("the rule does not decide")
	}
	now.Settings.Crawl.SkipAds = true
	if m := OnChange("news", asked, &before, now); m != nil {
		t.Errorf("nobody looked, and yet: %+v", m)
	}
}

func TestAMessageListsAHundredAlertsAndCountsAll(t *testing.T) {
	if m := message("news", 7, make([]Alert, 130)); len(m.Alerts) != 100 || m.Count != 130 {
		t.Errorf("%d listed of %d", len(m.Alerts), m.Count)
	}
}
