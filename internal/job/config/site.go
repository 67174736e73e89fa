package config

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Site is one entry. It travels to workers as it is, so its texts still name
// their environment variables and hold no secret.
type Site struct {
	Name     string `json:"name"`
	URL      string `json:"url"`
	Schedule string `json:"schedule"`
	Timezone string `json:"timezone"`
	// Keep is the number of scheduled runs to keep; 0 keeps all.
	Keep    int `json:"keep"`
	Retries int `json:"retries"`
	// Values are the options of crawl and audit, by their flags' names.
	Values settings.Values `json:"values"`
	Alerts Alerts          `json:"alerts"`
	// IsCampaign is set on an entry that audits the sites of a placement report. It has no URL.
	IsCampaign bool `json:"campaign,omitempty"`
}

func (s Site) clone() Site {
	s.Values = maps.Clone(s.Values)
	return s
}

func (p parser) set(s *Site, key string, value *yaml.Node) error {
	switch key {
	case "name":
		return text(value, &s.Name)
	case "url":
		return cmp.Or(text(value, &s.URL), checkURL(s.URL))
	case "schedule":
		if err := text(value, &s.Schedule); err != nil {
			return err
		}
		_, err := Site{Schedule: s.Schedule}.Next(time.Now())
		return err
	case "timezone":
		if _, err := time.LoadLocation(value.Value); err != nil {
			return fmt.Errorf("timezone %q is unknown: use a name such as Europe/Berlin", value.Value)
		}
		return text(value, &s.Timezone)
	case "keep":
		return count(value, &s.Keep)
	case "retries":
		return count(value, &s.Retries)
	case "alerts":
		return eachKey(value, s.Alerts.set)
	}
	if !s.takes(key) {
		return fmt.Errorf("the key %q is unknown: docs/scheduling.md lists the keys", key)
	}
	values, err := p.option(key, value)
	if err != nil {
		return err
	}
	s.Values[key] = values
	if s.IsCampaign {
		_, _, err := s.ResolveCampaign()
		return err
	}
	return checkOption(key, values)
}

func (s Site) takes(key string) bool {
	if s.IsCampaign {
		return key == "placements" || DefaultCampaign().FlagSet().Lookup(key) != nil
	}
	_, _, err := (Site{Values: settings.Values{key: nil}}).Resolve()
	return !errors.Is(err, settings.ErrUnknown)
}

func checkURL(url string) error {
	full, err := Expand(url)
	if err != nil {
		return err
	}
	if _, query, _ := strings.Cut(url, "?"); variable.MatchString(query) {
		return errors.New("URLs are saved and shown, so a secret cannot go in one: use header, cookie or basic-auth")
	}
	typed, err := weburl.ParseTyped(full)
	if typed.Login != "" && full == url {
		return errors.New("the url holds a password: use basic-auth: ${NAME} instead")
	}
	return err
}

var secretHeader = regexp.MustCompile(`(?i)^[^:]*(auth|cookie|token|secret|key|password)`)

func (p parser) option(key string, node *yaml.Node) (settings.Value, error) {
	if key == "markers" && node.Kind == yaml.SequenceNode {
		list, err := yaml.Marshal(node)
		return settings.Value{string(list)}, err
	}
	values, err := texts(node)
	for i, value := range values {
		system, source, _ := strings.Cut(value, "=")
		switch {
		case (key == "basic-auth" || key == "cookie" || key == "header" && secretHeader.MatchString(value)) && !variable.MatchString(value):
			return nil, fmt.Errorf("%s holds a secret: put that in an environment variable, and write ${NAME} here", key)
		case slices.Contains([]string{"yes", "no", "on", "off"}, value) && (settings.IsSwitch(key) || key == "allow-private" || key == "fleet"):
			values[i] = strconv.FormatBool(value == "yes" || value == "on")
		case key == "placements" || key == "markers" || key == "browser" && strings.ContainsAny(value, `/\`):
			values[i] = p.path(value)
		case key == "sellers" && source != "" && !strings.Contains(source, "://"):
			values[i] = system + "=" + p.path(source)
		case (key == "strip-params" || key == "advertiser" || key == "render-allow") && len(values) == 1:
			return strings.Split(strings.ReplaceAll(value, " ", ""), ","), nil
		}
	}
	return values, err
}

// checkOption tries one option by itself, so that its fault has its own line.
func checkOption(key string, value settings.Value) error {
	alone := Site{URL: "https://site.example/", Values: settings.Values{key: value}}
	if key != "method" { // any damping goes with this one
		alone.Values["method"] = settings.Value{"power"}
	}
	if key == "paid-query" { // it needs pages to measure
		alone.Values["layout"] = settings.Value{"1"}
	}
	if key == "placements" { // how it is read depends on other keys
		_, _, err := alone.Resolve()
		return err
	}
	return alone.checkOptions()
}

func (s Site) checkOptions() error {
	crawl, options, err := s.Resolve()
	if err != nil {
		return err
	}
	return cmp.Or(pipeline.Check(crawl), options.Prepare())
}

func (s Site) check() error {
	if s.Alerts.Webhook == "" && s.Alerts.hasRules() {
		return errors.New("alerts need a webhook")
	}
	if s.IsCampaign && (s.Alerts.Finding != "" || s.Alerts.RankDrops != nil || s.Alerts.CampaignGone) {
		return errors.New("a campaign's alerts take no rule but failed: with a webhook, it tells of each site whose advice worsens")
	}
	if s.IsCampaign {
		return s.checkCampaign()
	}
	if s.Name == "" || s.URL == "" {
		return errors.New("a site needs a name and a url")
	}
	if s.Alerts.CampaignGone && s.Values["advertiser"] == nil {
		return errors.New("the alert campaign-gone needs an advertiser")
	}
	return s.checkOptions()
}

// Resolve returns the site's options, with this process's environment variables.
func (s Site) Resolve() (crawl *settings.Settings, options *audit.Options, err error) {
	crawl, options = settings.Default(), audit.DefaultOptions()
	if crawl.Crawl.URL, err = Expand(s.URL); err != nil {
		return nil, nil, err
	}
	values, err := s.expandedValues()
	if err != nil {
		return nil, nil, err
	}
	auditFlags := pflag.NewFlagSet("audit", pflag.ContinueOnError)
	options.Flags(auditFlags)
	if values, err = settings.SetKnown(auditFlags, values); err != nil {
		return nil, nil, err
	}
	return crawl, options, crawl.Apply(values)
}

func (s Site) expandedValues() (settings.Values, error) {
	values := settings.Values{}
	for _, name := range slices.Sorted(maps.Keys(s.Values)) {
		values[name] = settings.Value{}
		for _, text := range s.Values[name] {
			full, err := Expand(text)
			if err != nil {
				return nil, err
			}
			values[name] = append(values[name], full)
		}
	}
	return values, nil
}
