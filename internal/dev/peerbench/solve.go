package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/siterank/siterank/internal/run/ranking"
)

// measured is one run of a program.
type measured struct {
	ranking.Ranking
	seconds, megabytes float64
}

// timed runs a command under GNU time, which reports its peak memory.
func (l *lab) timed(name string, args ...string) (m measured, stdout []byte, err error) {
	report := filepath.Join(l.scratch, "time")
	start := time.Now()
	stdout, err = output(l.command(nil, "/usr/bin/time", append([]string{"-q", "-f", "%M", "-o", report, name}, args...)...))
	m.seconds = time.Since(start).Seconds()
	kilobytes, _ := os.ReadFile(report) // missing only if err says why
	_, scanErr := fmt.Sscan(string(kilobytes), &m.megabytes)
	m.megabytes *= 1024 / 1e6
	return m, stdout, errors.Join(err, scanErr)
}

// siterank runs a command that ranks.
func (l *lab) siterank(args ...string) (measured, error) {
	m, out, err := l.timed(l.binary, append(args, "--db", l.database(), "--format", "json", "--top", "1")...)
	if err != nil {
		return m, err
	}
	return m, json.Unmarshal(out, &m.Ranking)
}

func (l *lab) database() string { return filepath.Join(l.scratch, "runs.db") }

// export writes a source as the plain edge list that the peer reads.
func (l *lab) export(source string) (string, error) {
	name := filepath.Join(l.scratch, "export.tsv")
	_, err := output(l.command(nil, l.binary, "export", source, "--db", l.database(), "-o", name))
	return name, err
}

func notreDame() (string, error) { return publicGraph("web-NotreDame.tsv.gz") }

func publicGraph(file string) (string, error) {
	name := filepath.Join(os.Getenv("SITERANK_TESTDATA"), "graphs", file)
	if _, err := os.Stat(name); err != nil {
		return "", fmt.Errorf("%w: put SNAP's graph there as an edge list, and set SITERANK_TESTDATA", err)
	}
	return name, nil
}

func filesSuite(l *lab) error {
	web, err := notreDame()
	if err != nil {
		return err
	}
	header("Graph", "Damping", "`auto` used", "Solve", "PRPACK", "Ratio", "Whole command", "igraph, with reading", "Ratio")
	for _, damping := range []string{"0.85", "0.99"} {
		if err := l.rankFile("web-NotreDame", web, damping); err != nil {
			return err
		}
	}
	m, err := l.siterank("rank", web, "--method", "factored", "--damping", "0.9999")
	if err != nil {
		return err
	}
	fmt.Printf("\nweb-NotreDame at 0.9999: %s takes %.1f s in a single run, with a bound of %.1e.\n", m.Solver.Method, m.Solver.TailSeconds, *m.Solver.ErrorBound)
	return l.inversion()
}

func (l *lab) rankFile(name, file, damping string) error {
	edges, err := l.export(file)
	if err != nil {
		return err
	}
	s := samples{}
	var m measured
	for range rounds {
		if m, err = l.siterank("rank", file, "--damping", damping); err != nil {
			return err
		}
		theirs, err := l.peer(nil, "read_and_rank", edges, damping)
		if err != nil {
			return err
		}
		s.add("ours", m.Solver.TailSeconds)
		s.add("theirs", theirs[1])
		s.add("whole", m.seconds)
		s.add("their whole", theirs[0]+theirs[1])
	}
	fmt.Printf("| %s | %s | %s | %s | %s |\n", name, damping, m.Solver.Method, s.compare("ours", "theirs"), s.compare("whole", "their whole"))
	return nil
}

func (l *lab) inversion() error {
	file, err := l.edgeList(generated{pages: 4000, menu: 20, random: 10})
	if err != nil {
		return err
	}
	s := samples{}
	for range rounds {
		m, err := l.siterank("rank", file, "--method", "frobenius")
		if err != nil {
			return err
		}
		theirs, err := l.openBLAS("invert", "4000")
		if err != nil {
			return err
		}
		solving, err := l.openBLAS("solve", "4000")
		if err != nil {
			return err
		}
		s.add("ours", m.seconds)
		s.add("theirs", theirs)
		s.add("solving", solving)
	}
	fmt.Println()
	header("OpenBLAS, on 4,000 pages", "`rank --method frobenius`, whole command", "OpenBLAS", "Ratio")
	fmt.Printf("| Inverting: `dgetrf` + `dgetri` | %s |\n", s.compare("ours", "theirs"))
	fmt.Printf("| Solving: `dgetrf` + `dgetrs` | %s |\n", s.compare("ours", "solving"))
	return nil
}
