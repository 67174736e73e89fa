// Package config reads the file that lists sites, their schedules and their alerts.
package config

import (
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/store"
)

// Config is a whole file. Texts may name environment variables, as ${NAME}.
type Config struct {
	DB, Listen, Token string
	// Workers is the number of sites that a process crawls at once.
	Workers int
	// Defaults are what every site starts from.
	Defaults Site
	// Sites has the campaigns too, after the sites. They share one set of names.
	Sites []Site
	// Notes say what was assumed in reading the file.
	Notes []string
}

// Default is the configuration of no file.
func Default() *Config {
	return &Config{Listen: "127.0.0.1:8080", Workers: 2, Defaults: Site{Retries: 5, Values: settings.Values{}}}
}

// Load reads and checks a file. An error names its line. Given a site's name,
// it passes over the other sites, whose secrets this process may lack.
func Load(path string, only ...string) (*Config, error) {
	text, legacy, err := textfile.ReadFile(path)
	if err != nil {
		return nil, err
	}
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	c, err := parser{folder, only}.parse(strings.ReplaceAll(text, "\u00a0", " ")) // pasted text has these
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if legacy > 0 {
		c.Notes = []string{path + ": " + textfile.LegacyNote(legacy)}
	}
	return c, nil
}

// Site returns the site with a name.
func (c *Config) Site(name string) (Site, error) {
	var names []string
	for _, site := range c.Sites {
		if names = append(names, site.Name); site.Name == name {
			return site, nil
		}
	}
	return Site{}, fmt.Errorf("no site is named %q: the file has %q", name, names[:min(len(names), 20)])
}

// parser takes relative paths from the file's folder.
type parser struct {
	folder string
	only   []string
}

func (p parser) parse(text string) (*Config, error) {
	var document, another yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	if err := decoder.Decode(&document); err != nil && strings.HasPrefix(err.Error(), "yaml: ") {
		return nil, fmt.Errorf("%s (indent with spaces, and put quotes around a value that starts with * or @)", strings.TrimPrefix(err.Error(), "yaml: "))
	} else if err != nil {
		return nil, errors.New("it is empty: list some sites")
	}
	if decoder.Decode(&another) == nil && another.Content[0].Tag != "!!null" {
		return nil, faultAt(&another, "a second document starts here: keep all sites in one")
	}
	c := Default()
	var sites, campaigns *yaml.Node
	err := eachKey(document.Content[0], func(key string, value *yaml.Node) error {
		switch key {
		case "db":
			if holdsPassword(value.Value) {
				return errors.New("db holds a password: write ${NAME} in its place, or set PGPASSWORD")
			}
			return expanded(value, &c.DB)
		case "listen":
			return expanded(value, &c.Listen)
		case "token":
			if !variable.MatchString(value.Value) {
				return errors.New("token is a secret: put it in an environment variable, and write ${NAME} here")
			}
			return expanded(value, &c.Token)
		case "workers":
			return count(value, &c.Workers)
		case "sites":
			sites = value
			return nil
		case "campaigns":
			campaigns = value
			return nil
		case "defaults":
			return eachKey(value, func(key string, value *yaml.Node) error { return p.setDefault(&c.Defaults, key, value) })
		}
		return p.setDefault(&c.Defaults, key, value)
	})
	lines := map[string]int{}
	if err == nil && sites != nil {
		c.Sites, err = p.sites(sites, c.Defaults, lines)
	}
	if err == nil && campaigns != nil {
		var more []Site
		more, err = p.sites(campaigns, c.Defaults.forCampaigns(), lines)
		c.Sites = append(c.Sites, more...)
	}
	if c.DB != "" && !strings.Contains(c.DB, "://") && !store.IsPostgres(c.DB) {
		c.DB = p.path(c.DB)
	}
	return c, err
}

func (p parser) setDefault(defaults *Site, key string, value *yaml.Node) error {
	if key == "name" || key == "url" {
		return fmt.Errorf("%s belongs to an entry of sites", key)
	}
	return p.set(defaults, key, value)
}

// sites reads a list of entries. Lines has the line of each name so far.
func (p parser) sites(list *yaml.Node, defaults Site, lines map[string]int) (sites []Site, err error) {
	if list.Kind != yaml.SequenceNode && list.Tag != "!!null" {
		return nil, faultAt(list, "a list must stand here: start each entry with \"- name:\"")
	}
	for _, entry := range list.Content {
		var named struct{ Name string }
		if entry.Decode(&named) == nil && len(p.only) > 0 && !slices.Contains(p.only, named.Name) {
			sites = append(sites, Site{Name: named.Name})
			continue
		}
		site := defaults.clone()
		err := eachKey(entry, func(key string, value *yaml.Node) error {
			if first := lines[value.Value]; key == "name" && first > 0 {
				return fmt.Errorf("the name %q is a duplicate of line %d", value.Value, first)
			} else if key == "name" {
				lines[value.Value] = value.Line
			}
			return p.set(&site, key, value)
		})
		if err != nil {
			return nil, err
		}
		if err := site.check(); err != nil {
			return nil, faultAt(entry, "%w", err)
		}
		sites = append(sites, site)
	}
	return slices.Clip(sites), nil
}

func (p parser) path(path string) string {
	if filepath.IsAbs(path) || strings.HasPrefix(path, "${") {
		return path
	}
	return filepath.Join(p.folder, path)
}

// passwordKey finds a password as a keyword or in a URL's query, unless a variable stands for it.
var passwordKey = regexp.MustCompile(`(?i)(^|[\s?&;])password\s*=\s*'?([^\s$']|\$[^{])`)

func holdsPassword(database string) bool {
	address, err := url.Parse(database)
	return err == nil && address.User != nil && strings.Contains(address.User.String(), ":") || passwordKey.MatchString(database)
}
