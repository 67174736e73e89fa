package main

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

// liveCase is a crawl whose wait for the ranks is measured.
type liveCase struct {
	name string
	site http.Handler
	args []string
	// apart is the time between the starts of its crawls.
	apart time.Duration
}

func (l *lab) liveCases() ([]liveCase, error) {
	jdkPages, jdkErr := l.load(jdk)
	rustPages, rustErr := l.load(rust)
	wiki, wikiErr := wikispeedia()
	cut := []string{"--max-pages", "5000"}
	const apart = 5 * time.Second
	cases := []liveCase{
		{"Newspaper of 5,000", newspaper{5000}, nil, apart},
		{"Newspaper of 100,000, cut at 5,000", newspaper{100_000}, cut, apart},
		{"JDK, cut at 5,000", jdkPages, cut, apart},
		{"Wikispeedia", wiki, nil, apart},
	}
	for _, c := range cases {
		cases = append(cases, liveCase{c.name + ", reader model", c.site, slices.Concat(c.args, []string{"--model", "reader"}), apart})
	}
	cases = append(cases, liveCase{"JDK", jdkPages, nil, 2 * apart}, liveCase{"Rust", rustPages, nil, 2 * apart})
	return cases, errors.Join(jdkErr, rustErr, wikiErr)
}

func liveSuite(l *lab) error {
	cases, err := l.liveCases()
	if err != nil {
		return err
	}
	header("Site", "`auto` used", "Wait", "PRPACK", "Ratio", "Warm `krylov`", "Warm `power`", "Validation")
	for _, c := range cases {
		if err := l.crawlLive(c); err != nil {
			return err
		}
	}
	return nil
}

// crawlLive runs a case's crawls side by side, as they mostly wait for the server.
// They start apart, so that no two end at once.
func (l *lab) crawlLive(c liveCase) error {
	methods := []string{"auto", "krylov", "auto", "power", "auto"}
	server := serve(c.site, 30*time.Millisecond)
	defer server.Close()
	results := make([]measured, len(methods))
	var group errgroup.Group
	for i := range results {
		own, err := l.inFolder(fmt.Sprint("live", i))
		if err != nil {
			return errors.Join(err, group.Wait())
		}
		group.Go(func() (err error) {
			time.Sleep(time.Duration(i) * c.apart)
			results[i], err = own.crawl(server.URL+"/index.html", slices.Concat(c.args, []string{"--method", methods[i]})...)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	s, used := samples{}, map[string]bool{}
	for i, m := range results {
		s.add(methods[i], m.Solver.TailSeconds)
		s.add("validation", m.Validation.Seconds)
		if methods[i] == "auto" {
			used[string(m.Solver.Method)] = true
		}
	}
	first, err := l.inFolder("live0")
	if err != nil {
		return err
	}
	edges, err := first.export("latest")
	if err != nil {
		return err
	}
	if s["theirs"], err = l.peer(nil, "prpack", edges, "0.85"); err != nil {
		return err
	}
	fmt.Printf("| %s | %s | %s | %s | %s | %s |\n", c.name, strings.Join(slices.Sorted(maps.Keys(used)), ", "), s.compare("auto", "theirs"),
		duration(s.median("krylov")), duration(s.median("power")), duration(s.median("validation")))
	return nil
}
