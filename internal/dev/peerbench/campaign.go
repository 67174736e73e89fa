package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/siterank/siterank/internal/audit/sites"
)

// The campaign has 200 sites of 200 pages, each on a port of its own. The limits are the defaults: 8 sites at once, with 5 connections each.
const (
	campaignSites, sitePages = 200, 200
	campaignLatency          = 50 * time.Millisecond
	campaignConnections      = 8 * 5
)

var storyText = strings.Repeat("<p>The tide came in over the flats, and the boats lifted one after another.</p>", 60)

// publisher is a site of stories with ads, each of which links to ten more.
func publisher(w http.ResponseWriter, r *http.Request) {
	number, err := strconv.Atoi(cmp.Or(r.URL.Path[1:], "0"))
	switch {
	case r.URL.Path == "/ads.txt":
		fmt.Fprintln(w, "google.com, pub-1, DIRECT")
		return
	case err != nil || number >= sitePages:
		http.NotFound(w, r)
		return
	}
	fmt.Fprintf(w, `<!doctype html><title>Story %d</title><a href=/>Home</a><ins class=adsbygoogle data-ad-client=ca-pub-1></ins>%s`, number, storyText)
	for to := 10*number + 1; to <= 10*number+10 && to < sitePages; to++ {
		fmt.Fprintf(w, "<a href=/%d>Story</a>", to)
	}
}

// serveCampaign returns the arguments that audit all the sites.
func (l *lab) serveCampaign() (args []string, stop func(), err error) {
	var servers []*httptest.Server
	report := []byte("URL,Cost\n")
	for i := range campaignSites {
		servers = append(servers, serve(http.HandlerFunc(publisher), campaignLatency))
		report = fmt.Appendf(report, "%s/7,1.50\n%[1]s/150,2.50\n", servers[i].URL)
	}
	stop = func() {
		for _, server := range servers {
			server.Close()
		}
	}
	file := filepath.Join(l.scratch, "campaign.csv")
	args = []string{"campaign", file, "--allow-private", "--max-sites", fmt.Sprint(campaignSites), "--format", "json"}
	return args, stop, os.WriteFile(file, report, 0o600)
}

// timeCampaign checks that every site was audited whole.
func (l *lab) timeCampaign(args ...string) (measured, error) {
	m, out, err := l.timed(l.binary, args...)
	var result sites.Result
	if err = cmp.Or(err, json.Unmarshal(out, &result)); err != nil {
		return m, err
	}
	isWhole := func(s sites.Site) bool { return s.Advice == sites.Keep && s.Pages == sitePages }
	if whole := slices.DeleteFunc(result.Sites, func(s sites.Site) bool { return !isWhole(s) }); len(whole) != campaignSites {
		return m, fmt.Errorf("only %d sites were audited whole", len(whole))
	}
	return m, nil
}

func campaignSuite(l *lab) error {
	args, stop, err := l.serveCampaign()
	defer stop()
	if err != nil {
		return err
	}
	m, err := l.timeCampaign(append(args, "--db", l.database())...)
	if err != nil {
		return err
	}
	ideal := campaignSites * sitePages * campaignLatency.Seconds() / campaignConnections
	header("Work", "Time", "Against", "Ratio", "Peak memory")
	fmt.Printf("| 200 sites of 200 pages | %s | %s, which is pages × latency ÷ connections | %.3g | %.0f MB |\n",
		duration(m.seconds), duration(ideal), m.seconds/ideal, m.megabytes)
	for _, siteCount := range []int{1000, 1_000_000} {
		if m, err = l.readMillionRows(siteCount); err != nil {
			return err
		}
		fmt.Printf("| A report of a million rows on %d sites, none of them fetched | %s | | | %.0f MB |\n", siteCount, duration(m.seconds), m.megabytes)
	}
	return nil
}

// readMillionRows names loopback addresses, which a campaign refuses without a request.
func (l *lab) readMillionRows(siteCount int) (measured, error) {
	report := []byte("Day,Campaign,Ad group,Placement url,Type,Clicks,Impr.,CTR,Currency code,Avg. CPC,Cost\n")
	for row := range 1_000_000 {
		site := row % siteCount
		report = fmt.Appendf(report, "2026-12-01,Spring sale for sea kayaks,Readers of travel,http://127.%d.%d.%d/2026/12/a-story-of-the-tide-%d,Site,3,1200,0.25%%,USD,0.41,1.23\n",
			site>>16, site>>8&255, site&255, row)
	}
	file := filepath.Join(l.scratch, "million.csv")
	if err := os.WriteFile(file, report, 0o600); err != nil {
		return measured{}, err
	}
	m, _, err := l.timed(l.binary, "campaign", file, "--db", l.database())
	return m, err
}

// fleetSuite has a PostgreSQL server of its own.
func fleetSuite(l *lab) (err error) {
	const port = "25987"
	args, stop, err := l.serveCampaign()
	defer stop()
	folder, folderErr := os.MkdirTemp("", "postgres")
	if err = cmp.Or(err, folderErr); err == nil {
		_, err = output(l.command(nil, ".ci/postgres", "start", folder, port))
	}
	if err != nil {
		return err
	}
	defer func() {
		_, stopErr := output(l.command(nil, ".ci/postgres", "stop", folder, port))
		err = errors.Join(err, stopErr, os.RemoveAll(folder))
	}()
	database := "postgres://postgres@127.0.0.1:" + port + "/postgres"
	header("Workers", "Time", "Over one worker's", "Runs for the 200 sites")
	var alone float64
	for i, trial := range []fleetTrial{{"1", 1, 0}, {"3", 3, 0}, {"3, of which one is killed after 8 s", 3, 8 * time.Second}} {
		m, err := l.runFleet(trial, database, args)
		listed, listErr := output(l.command(nil, l.binary, "runs", "--db", database, "--format", "csv"))
		if err := errors.Join(err, listErr); err != nil {
			return err
		}
		alone = cmp.Or(alone, m.seconds)
		runs := bytes.Count(listed, []byte("\n")) - 1 - i*campaignSites
		fmt.Printf("| %s | %s | %.3g | %d |\n", trial.name, duration(m.seconds), m.seconds/alone, runs)
	}
	return nil
}

type fleetTrial struct {
	name      string
	workers   int
	killAfter time.Duration
}

func (l *lab) runFleet(trial fleetTrial, database string, args []string) (measured, error) {
	var workers []*exec.Cmd
	defer func() {
		for _, worker := range workers {
			_ = worker.Process.Signal(os.Interrupt) // One may be dead already.
			_ = worker.Wait()
		}
	}()
	for range trial.workers {
		worker := l.command(nil, l.binary, "worker", "--db", database)
		if err := worker.Start(); err != nil {
			return measured{}, err
		}
		workers = append(workers, worker)
	}
	if trial.killAfter > 0 {
		defer time.AfterFunc(trial.killAfter, func() { _ = workers[0].Process.Kill() }).Stop()
	}
	return l.timeCampaign(append(args, "--fleet", "--db", database)...)
}
