package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Alerts are the rules by which a site's changes are posted to a webhook.
type Alerts struct {
	Webhook string `json:"webhook"`
	// Format is one of json, slack, discord and teams. Empty means json.
	Format string `json:"format,omitempty"`
	// Finding is the least severity of a new finding to tell of, or empty.
	Finding      audit.Severity `json:"finding"`
	RankDrops    []RankDrop     `json:"rank_drops"`
	CampaignGone bool           `json:"campaign_gone"`
	Failed       bool           `json:"failed"`
}

// RankDrop watches for a page losing a share of its rank.
type RankDrop struct {
	Page  string  `json:"page"`
	Share float64 `json:"share"`
}

func (a *Alerts) hasRules() bool {
	return a.Finding != "" || a.RankDrops != nil || a.CampaignGone || a.Failed
}

func (a *Alerts) set(key string, value *yaml.Node) error {
	switch key {
	case "webhook":
		var url string
		err := cmp.Or(text(value, &a.Webhook), expanded(value, &url))
		if _, ok := weburl.Absolute(url); err == nil && !ok {
			return errors.New("the webhook is not an http or https URL")
		}
		return err
	case "format":
		a.Format = strings.ToLower(value.Value)
		if !slices.Contains([]string{"json", "slack", "discord", "teams"}, a.Format) {
			return fmt.Errorf("format %q is unknown: use json, slack, discord or teams", value.Value)
		}
		return nil
	case "finding":
		return a.Finding.Set(value.Value)
	case "campaign-gone":
		return truth(value, &a.CampaignGone)
	case "failed":
		return truth(value, &a.Failed)
	case "rank-drop":
		return a.setRankDrops(value)
	}
	return fmt.Errorf("the key %q is unknown: alerts take webhook, format, finding, rank-drop, campaign-gone and failed", key)
}

// setRankDrops reads pages and their shares, as "/pricing: 20%" or "/pricing: 0.2".
func (a *Alerts) setRankDrops(mapping *yaml.Node) error {
	a.RankDrops = nil
	return eachKey(mapping, func(page string, value *yaml.Node) error {
		number, isPercent := strings.CutSuffix(value.Value, "%")
		share, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if isPercent {
			share /= 100
		}
		if err != nil || !(share > 0 && share <= 1) {
			return fmt.Errorf("%q is not a share: write 20%% or 0.2", value.Value)
		}
		a.RankDrops = append(a.RankDrops, RankDrop{page, share})
		return nil
	})
}
