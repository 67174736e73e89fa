package run

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
)

// KindFilter holds the kinds of page to show. An empty one shows all. It is a flag's value.
type KindFilter []page.Kind

// Type names the flag's kind of value.
func (f *KindFilter) Type() string { return "list" }

func (f *KindFilter) String() string {
	var names []string
	for _, kind := range *f {
		names = append(names, string(kind))
	}
	return strings.Join(names, ",")
}

// Set adds the kinds in a list such as "content,listing".
func (f *KindFilter) Set(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		kind := page.Kind(strings.ToLower(strings.TrimSpace(name)))
		if !slices.Contains(page.Kinds(), kind) {
			return errors.New("use some of content, listing, utility, duplicate, file and error")
		}
		*f = append(*f, kind)
	}
	return nil
}

// Shown says which pages to show, by URL. A nil one shows all.
type Shown map[string]bool

// On returns the pages that have one of the kinds in any of the runs.
func (f KindFilter) On(runs ...*Run) (Shown, error) {
	if len(f) == 0 {
		return nil, nil
	}
	shown := Shown{}
	for _, r := range runs {
		if r.Site == nil {
			return nil, errors.New("a graph file does not say what kind its pages are: leave out --kind")
		}
		if !r.Site.HasKinds() {
			return nil, fmt.Errorf("run %d %w", r.ID, ErrNoKinds)
		}
		for number, kind := range r.Kinds(r.Twins()) {
			if slices.Contains(f, kind) {
				shown[r.Graph.Names[number]] = true
			}
		}
	}
	return shown, nil
}

// Only returns the items of a list whose pages are shown.
func Only[T any](shown Shown, list []T, url func(T) string) []T {
	if shown == nil || list == nil {
		return list
	}
	return slices.DeleteFunc(slices.Clone(list), func(item T) bool { return !shown[url(item)] })
}

// URLs is [Only] for a list of URLs.
func (s Shown) URLs(list []string) []string {
	return Only(s, list, func(url string) string { return url })
}
