package config

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestTheExamplesLoad(t *testing.T) {
	t.Setenv("ALERT_WEBHOOK", "https://hooks.example/secret")
	t.Setenv("STAGING_LOGIN", "me:secret")
	_, err := Load("../../../configs/minimal.yaml")
	testenv.Check(t, err)
	c, err := Load("../../../configs/agency.yaml")
	testenv.Check(t, err)
	news, staging := c.Sites[0], c.Sites[1]
	crawl, options, err := news.Resolve()
	testenv.Check(t, err)
	if crawl.Crawl.Rate != 10 || len(crawl.Crawl.Exclude) != 2 || !strings.Contains(crawl.Crawl.AdMarkers, "promo-slot") || options.ThinWords != 150 ||
		news.Alerts.RankDrops[0].Share != 0.2 || !news.Alerts.Failed || staging.Alerts.CampaignGone || staging.Keep != 30 {
		t.Errorf("sites %+v", c.Sites)
	}
	crawl, _, err = staging.Resolve()
	testenv.Check(t, err)
	if sent, _ := json.Marshal(staging); crawl.Crawl.BasicAuth != "me:secret" || strings.Contains(string(sent), "secret") {
		t.Errorf("login %q; a worker is sent %s", crawl.Crawl.BasicAuth, sent)
	}
	for after, want := range map[string]string{"2026-01-10T12:00:00Z": "2026-01-11T01:30:00Z", "2026-07-10T12:00:00Z": "2026-07-11T00:30:00Z"} {
		from, _ := time.Parse(time.RFC3339, after)
		if next, err := news.Next(from); err != nil || next.UTC().Format(time.RFC3339) != want {
			t.Errorf("after %s comes %v (%v)", after, next, err)
		}
	}
}

func TestATimeOfDayComesOnceWhenTheClocksChange(t *testing.T) {
	for _, month := range []time.Month{time.March, time.October} {
		site, days := Site{Schedule: "30 2 * * 1-7", Timezone: "Europe/Berlin"}, 0
		for at := time.Date(2027, month, 1, 12, 0, 0, 0, time.UTC); at.Month() == month; days++ {
			var err error
			at, err = site.Next(at)
			testenv.Check(t, err)
		}
		if days != 31 {
			t.Errorf("%d runs in %v", days, month)
		}
	}
}

func TestTheComposeFileMountsAConfigThatLoads(t *testing.T) {
	data, err := os.ReadFile("../../../configs/compose.yaml")
	testenv.Check(t, err)
	var compose struct {
		Services map[string]struct{ Volumes []string }
	}
	testenv.Check(t, yaml.Unmarshal(data, &compose))
	mounted, _, _ := strings.Cut(compose.Services["server"].Volumes[0], ":")
	_, err = Load(filepath.Join("../../../configs", mounted))
	testenv.Check(t, err)
}

func TestAFaultIsRefusedWithItsLine(t *testing.T) {
	const start = "sites:\n  - name: a\n    url: a.example\n"
	for rest, want := range map[string]string{
		"    max-page: 3":                      `line 4: the key "max-page" is unknown`,
		"colour: {a: b}":                       `line 4: the key "colour" is unknown`,
		"    schedule: 61 * * * *":             "line 4: schedule",
		"    schedule: 0 0 30 2 *":             "never comes",
		"    schedule: '@every 0s'":            "too frequent",
		"    schedule: TZ=UTC":                 "line 4: schedule",
		"    timezone: Mars/Olympus":           "line 4: timezone",
		"  - url: b.example\n    name: a":      "line 5: the name \"a\" is a duplicate of line 2",
		"  - name: b":                          "line 4: a site needs",
		"    url: b.example":                   "line 4: the key \"url\" is a duplicate",
		"    concurrency: 0":                   "line 4: concurrency",
		"    damping: 1":                       "line 2: damping 1 needs",
		"token: plain":                         "line 4: token is a secret",
		"    schedule: */5 * * * *":            "quotes",
		"    keep: -1":                         "line 4",
		"    basic-auth: me:pw":                "line 4: basic-auth holds a secret",
		"    cookie: a=${SITERANK_NEVER_SET}":  "line 4: the environment variable SITERANK_NEVER_SET",
		"    alerts: {failed: true}":           "need a webhook",
		"    alerts:\n      finding: terrible": "line 5",
		"\tkeep: 1":                            "line ",
		"---\nsites: []":                       "second document",
	} {
		if _, err := (parser{}).parse(start + rest); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v", rest, err)
		}
	}
}
