// Package alert applies a site's rules to what changed, and posts the result to its webhook.
package alert

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run"
)

// Message is the body of a post. A retry sends it again, so Run tells repeats apart.
type Message struct {
	Site string `json:"site"`
	Run  int64  `json:"run"`
	// Campaign takes the place of Run for a campaign, whose name is then in Site.
	Campaign int64 `json:"campaign,omitempty"`
	// Text is one line for chat services.
	Text   string  `json:"text"`
	Alerts []Alert `json:"alerts"`
	// Count includes the alerts beyond the hundred that are listed.
	Count int `json:"count"`
}

// Alert is one rule that held.
type Alert struct {
	// Rule is "finding", "rank-drop", "campaign-gone", "advice" or "failed".
	Rule   string `json:"rule"`
	URL    string `json:"url,omitempty"`
	Detail string `json:"detail"`
}

func message(site string, run int64, alerts []Alert) *Message {
	const mostListed = 100
	if len(alerts) == 0 {
		return nil
	}
	// PostgreSQL refuses a NUL in a job, and a receiver may refuse a message without end.
	const longest = 2000
	var listed []Alert
	for _, a := range alerts[:min(len(alerts), mostListed)] {
		listed = append(listed, Alert{a.Rule, fitted(a.URL, asItIs, longest), fitted(a.Detail, asItIs, longest)})
	}
	return &Message{
		Site: site, Run: run, Alerts: listed, Count: len(alerts),
		Text: fmt.Sprintf("siterank: run %d of %s raised %s, the first by the rule %s", run, site, english.Plural(len(alerts), "alert", ""), alerts[0].Rule),
	}
}

// OnAdvice returns the alert for a campaign's site. Its earlier advice is empty if it had none.
func OnAdvice(s sites.Site, earlier sites.Advice) Alert {
	change := fmt.Sprintf("went from %s to %s", earlier, s.Advice)
	if earlier == "" {
		change = fmt.Sprintf("is to %s", s.Advice)
	}
	return Alert{Rule: "advice", URL: s.Grounds[0].URL, Detail: fmt.Sprintf("%s %s: %s", s.Name, change, s.Reason)}
}

// ForCampaign returns the message with a campaign's alerts, or nil.
func ForCampaign(name string, campaign int64, alerts []Alert) *Message {
	m := message(name, 0, alerts)
	if m != nil {
		m.Campaign = campaign
		m.Text = fmt.Sprintf("siterank: campaign %d, %s, has worse advice for %s", campaign, name, english.Plural(len(alerts), "site", ""))
	}
	return m
}

// OnFailure returns the message for a failed crawl.
func OnFailure(site string, run int64, cause error) *Message {
	m := message(site, run, []Alert{{Rule: "failed", Detail: cause.Error()}})
	if run == 0 {
		m.Text = fmt.Sprintf("siterank: %s raised 1 alert, by the rule failed", site)
	}
	return m
}

// Sample returns a message to try a webhook with.
func Sample(site config.Site) *Message {
	m := message(site.Name, 0, []Alert{{Rule: "test", URL: site.URL, Detail: "this is a test, and nothing has changed"}})
	m.Text = "siterank: a test of the alerts of " + site.Name
	return m
}

// UnknownPages warns of each page that a rank-drop rule watches, and that a run lacks.
func UnknownPages(rules config.Alerts, r *run.Run) (warnings []string) {
	pages := analysis.Of(r)
	for _, rule := range rules.RankDrops {
		if _, err := pages.Find(rule.Page); err != nil {
			warnings = append(warnings, fmt.Sprintf("the alert rank-drop cannot watch a page that the crawl did not find: %v", err))
		}
	}
	return warnings
}

// OnChange returns the message for what changed since an earlier run, or nil.
// Without an earlier run every finding is new.
func OnChange(site string, rules config.Alerts, before *diff.Side, now diff.Side) *Message {
	var alerts []Alert
	changes := &diff.Diff{NewFindings: now.Audit.Findings}
	if before != nil {
		changes = diff.Compare(*before, now)
	}
	// After an outage, or under another model, every rank is off, so no drop means anything.
	if before != nil && before.Settings.Model.Reader == now.Settings.Model.Reader && !diff.HadOutage(before.Site, now.Site) {
		alerts = rankDrops(rules.RankDrops, *before, now, changes.Unconfirmed)
	}
	for _, f := range changes.NewFindings {
		if rules.Finding != "" && f.Severity.AtLeast(rules.Finding) {
			alerts = append(alerts, Alert{"finding", f.URL, fmt.Sprintf("%s (%s): %s", f.Code, f.Severity, f.Detail)})
		}
	}
	for _, loss := range changes.Campaigns {
		if rules.CampaignGone {
			alerts = append(alerts, Alert{"campaign-gone", loss.URL, "it no longer leads to " + loss.Advertiser})
		}
	}
	return message(site, now.ID, alerts)
}

func rankDrops(rules []config.RankDrop, before, now diff.Side, unconfirmed []string) (alerts []Alert) {
	then, current := analysis.Of(before.Run), analysis.Of(now.Run)
	for _, rule := range rules {
		was, existed := then.Lookup(rule.Page)
		if !existed || slices.Contains(unconfirmed, then.Graph.Names[was]) {
			continue
		}
		rank := 0.0
		if page, exists := current.Lookup(rule.Page); exists {
			rank = now.Ranks[page]
		}
		if lost := 1 - rank/before.Ranks[was]; lost >= rule.Share {
			alerts = append(alerts, Alert{"rank-drop", then.Graph.Names[was],
				fmt.Sprintf("its rank fell by %.0f%%, from %.3g to %.3g", 100*lost, before.Ranks[was], rank)})
		}
	}
	return alerts
}
