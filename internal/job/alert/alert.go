// Package alert applies a site's rules to what changed, and posts the result to its webhook.
package alert

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/store"
)

// Message is the body of a post. A retry sends it again, so Run tells repeats apart.
type Message struct {
	Site string `json:"site"`
	Run  int64  `json:"run"`
	// Text is one line for chat services.
	Text   string  `json:"text"`
	Alerts []Alert `json:"alerts"`
	// Count includes the alerts beyond the hundred that are listed.
	Count int `json:"count"`
}

// Alert is one rule that held.
type Alert struct {
	// Rule is "finding", "rank-drop", "campaign-gone" or "failed".
	Rule   string `json:"rule"`
	URL    string `json:"url,omitempty"`
	Detail string `json:"detail"`
}

func message(site config.Site, run int64, alerts []Alert) *Message {
	const mostListed = 100
	if len(alerts) == 0 {
		return nil
	}
	return &Message{
		Site: site.Name, Run: run, Alerts: alerts[:min(len(alerts), mostListed)], Count: len(alerts),
		Text: fmt.Sprintf("siterank: run %d of %s raised %s, the first by the rule %s", run, site.Name, english.Plural(len(alerts), "alert", ""), alerts[0].Rule),
	}
}

// OnFailure returns the message for a failed crawl, or nil.
func OnFailure(site config.Site, run int64, cause error) *Message {
	if !site.Alerts.Failed {
		return nil
	}
	return message(site, run, []Alert{{Rule: "failed", Detail: cause.Error()}})
}

// OnChange returns the message for what changed since the site's last finished
// run, or nil. In a site's first run every finding is new.
func OnChange(ctx context.Context, db *store.Store, site config.Site, now diff.Side) (*Message, error) {
	if site.Alerts.Webhook == "" {
		return nil, nil
	}
	earlier, err := db.Runs(ctx, store.Filter{Site: site.Name, Status: store.Done, Before: now.Run, Limit: 1})
	if err != nil {
		return nil, err
	}
	var alerts []Alert
	changes := &diff.Diff{NewFindings: now.Audit.Findings}
	if len(earlier) > 0 {
		before, err := diff.Load(ctx, db, earlier[0].ID)
		if err != nil {
			return nil, err
		}
		changes = diff.Compare(before, now)
		if !diff.HadOutage(before.Site, now.Site) { // then every rank is off
			alerts = rankDrops(site.Alerts.RankDrops, before, now, changes.Unconfirmed)
		}
	}
	for _, f := range changes.NewFindings {
		if site.Alerts.Finding != "" && f.Severity.AtLeast(site.Alerts.Finding) {
			alerts = append(alerts, Alert{"finding", f.URL, fmt.Sprintf("%s (%s): %s", f.Code, f.Severity, f.Detail)})
		}
	}
	for _, loss := range changes.Campaigns {
		if site.Alerts.CampaignGone {
			alerts = append(alerts, Alert{"campaign-gone", loss.URL, "it no longer leads to " + loss.Advertiser})
		}
	}
	return message(site, now.Run, alerts), nil
}

func rankDrops(rules []config.RankDrop, before, now diff.Side, unconfirmed []string) (alerts []Alert) {
	then, current := analysis.Of(before.Result), analysis.Of(now.Result)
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

// Post makes one attempt. Its errors leave out the webhook's URL, which is often a secret.
func Post(ctx context.Context, webhook string, m *Message) error {
	address, err := config.Expand(webhook)
	body, encodeErr := json.Marshal(m)
	if err := errors.Join(err, encodeErr); err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(body))
	if err != nil {
		return errors.New("the webhook is not a valid URL")
	}
	request.Close = true
	request.Header.Set("Content-Type", "application/json")
	// A redirect would turn the post into a GET without its body.
	client := http.Client{Timeout: 20 * time.Second, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return fmt.Errorf("post to the webhook: %w", failure.Err)
	}
	if err = response.Body.Close(); response.StatusCode/100 != 2 {
		return fmt.Errorf("the webhook answered %d", response.StatusCode)
	}
	return err
}
