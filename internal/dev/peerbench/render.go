package main

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/demosite"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/web/browser"
)

//go:embed playwright.js
var playwrightScript string

type app struct {
	name string
	site func(npm string, pages int) http.Handler
}

var apps = []app{{"docsify", testsite.Docsify}, {"Vue with its router", testsite.Vue}}

func renderSuite(l *lab) error {
	folder, err := output(l.command(nil, ".ci/npm"))
	if err != nil {
		return err
	}
	npm := strings.TrimSpace(string(folder))
	header("Site", "Links, the same for both", "siterank, CPU a page", "playwright-core", "Ratio")
	for _, a := range apps {
		if err := l.compareRendering(a, npm); err != nil {
			return err
		}
	}
	fmt.Println()
	header("Work", "Figure")
	return cmp.Or(l.timeLayouts(npm), l.watchRenderingMemory(npm))
}

func (l *lab) compareRendering(a app, npm string) error {
	const pages, fewRounds = 150, 3
	server := httptest.NewServer(a.site(npm, pages))
	defer server.Close()
	path, err := browser.Find("")
	script := filepath.Join(l.scratch, "playwright.js")
	if err := errors.Join(err, os.WriteFile(script, []byte(playwrightScript), 0o600)); err != nil {
		return err
	}
	s := samples{}
	cost := func(name string, command *exec.Cmd) ([]byte, error) {
		before, err := busySeconds()
		out, runErr := output(command)
		after, afterErr := busySeconds()
		s.add(name, (after-before)/pages)
		return out, errors.Join(err, runErr, afterErr)
	}
	var links []string
	for range fewRounds {
		_, err := cost("ours", l.command(nil, l.binary, "crawl", server.URL, "--render", "--db", l.database()))
		ours, exportErr := output(l.command(nil, l.binary, "export", "latest", "--db", l.database()))
		theirs, theirErr := cost("theirs", l.command(nil, "node", script, filepath.Join(npm, "playwright-core"), path, server.URL+"/"))
		if err := errors.Join(err, exportErr, theirErr); err != nil {
			return err
		}
		links = linksIn(ours)
		if !slices.Equal(links, linksIn(theirs)) {
			return fmt.Errorf("%s: siterank found %d links and playwright %d, or other ones", a.name, len(links), len(linksIn(theirs)))
		}
	}
	fmt.Printf("| %s | %d | %s |\n", a.name, len(links), s.compare("ours", "theirs"))
	return nil
}

func linksIn(list []byte) (links []string) {
	for line := range strings.Lines(string(list)) {
		if fields := strings.Fields(line); len(fields) >= 2 && strings.HasPrefix(fields[1], "http") {
			links = append(links, fields[0]+" "+fields[1])
		}
	}
	slices.Sort(links)
	return links
}

// timeLayouts opens one page at a time, and counts the browser's start.
func (l *lab) timeLayouts(npm string) error {
	const pages = 10
	withPrebid := http.NewServeMux()
	withPrebid.Handle("/prebid.js", testsite.PrebidScript(npm))
	withPrebid.Handle("/{$}", testsite.Links("/p/1", "/p/2", "/p/3", "/p/4", "/p/5", "/p/6", "/p/7", "/p/8", "/p/9", "/p/10"))
	withPrebid.Handle("/p/", testsite.HTML(testsite.PrebidPage))
	for _, site := range []struct {
		name    string
		handler http.Handler
	}{{"the demo", demosite.New()}, {"Prebid with all its bidders", withPrebid}} {
		server := httptest.NewServer(site.handler)
		_, err := l.crawl(server.URL)
		m, _, auditErr := l.timed(l.binary, "audit", "latest", "--layout", fmt.Sprint(pages), "--concurrency", "1", "--db", l.database())
		server.Close()
		if err := errors.Join(err, auditErr); err != nil {
			return err
		}
		fmt.Printf("| `audit --layout %d` on %s, a page and viewport | %s |\n", pages, site.name, duration(m.seconds/pages/2))
	}
	return nil
}

func (l *lab) watchRenderingMemory(npm string) error {
	const pages = 2000
	for _, a := range apps {
		server := httptest.NewServer(a.site(npm, pages))
		peak, err := peakMegabytes(l.command(nil, l.binary, "crawl", server.URL, "--render", "--db", l.database()))
		server.Close()
		if err != nil {
			return err
		}
		fmt.Printf("| Peak memory with the browser's, over %d pages of %s | %.0f MB |\n", pages, a.name, peak)
	}
	return nil
}
