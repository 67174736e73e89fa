// Package ads finds ad networks, slots and accounts in a page's served HTML.
package ads

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"
)

//go:embed markers.yaml
var builtinYAML string

// marker is one sign of a network.
type marker struct {
	Network string `yaml:"network"`
	// In says where to look for the text in Has.
	In  string `yaml:"in"`
	Has string `yaml:"has"`
	// Match must then also match. Its group "account" is an id in System, or in its group "system".
	// Its group "slot" is the id of the element that the script fills.
	Match     string `yaml:"match"`
	System    string `yaml:"system"`
	Seller    bool   `yaml:"seller"`
	Slot      bool   `yaml:"slot"`
	OutOfPage bool   `yaml:"out-of-page"`

	pattern *regexp.Regexp
}

// byInitial holds markers by their first byte, as most names start like none of them.
type byInitial [256][]*marker

// Markers are ready for use, by any number of goroutines.
type Markers struct {
	urls, scripts, links           sieve
	tags, attributes, ids, classes byInitial
}

var builtin = sync.OnceValues(func() ([]*marker, error) { return parseMarkers(builtinYAML) })

// NewMarkers returns the built-in markers and those in a YAML list, which may be empty.
func NewMarkers(extra string) (*Markers, error) {
	own, err := builtin()
	more, moreErr := parseMarkers(extra)
	if err := errors.Join(err, moreErr); err != nil {
		return nil, fmt.Errorf("markers: %w", err)
	}
	m := new(Markers)
	sieves := map[string][]*sieve{"url": {&m.urls}, "script": {&m.scripts}, "code": {&m.urls, &m.scripts}, "link": {&m.links}}
	tables := map[string]*byInitial{"tag": &m.tags, "attribute": &m.attributes, "id": &m.ids, "class": &m.classes}
	for _, one := range append(more, own...) {
		table := tables[one.In]
		if table == nil && sieves[one.In] == nil {
			return nil, fmt.Errorf("markers: in %q is unknown: use url, script, code, link, tag, attribute, id or class", one.In)
		}
		if table != nil {
			table[one.Has[0]] = append(table[one.Has[0]], one)
		}
		for _, s := range sieves[one.In] {
			s.add(one)
		}
	}
	return m, nil
}

func parseMarkers(text string) (markers []*marker, err error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&markers); err != nil && !errors.Is(err, io.EOF) {
		return nil, errors.New(strings.Join(strings.Fields(err.Error()), " "))
	}
	for i, m := range markers {
		if m == nil || m.Network == "" || m.Has == "" {
			return nil, fmt.Errorf("number %d needs network, in and has", i+1)
		}
		if m.Match == "" {
			continue
		}
		if m.pattern, err = regexp.Compile(m.Match); err != nil {
			return nil, fmt.Errorf("number %d: %w", i+1, err)
		}
	}
	return markers, nil
}
