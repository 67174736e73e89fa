package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

const connections = 16

func (l *lab) crawl(url string, args ...string) (measured, error) {
	if err := os.RemoveAll(l.database()); err != nil {
		return measured{}, err
	}
	return l.siterank(append([]string{"crawl", url, "--concurrency", fmt.Sprint(connections)}, args...)...)
}

func (l *lab) wget2(url string) (measured, error) {
	// In memory, where there is such a place, so that the disk does not slow it.
	folder, err := os.MkdirTemp("/dev/shm", "peerbench")
	if err != nil {
		return measured{}, err
	}
	m, _, err := l.timed("wget2", "-q", "-r", "-l", "0", fmt.Sprint("--max-threads=", connections), "-P", folder, url)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 8 { // the site has broken links
		err = nil
	}
	return m, errors.Join(err, os.RemoveAll(folder))
}

func crawlSuite(l *lab) error {
	const latency = 20 * time.Millisecond
	pages, err := l.load(jdk)
	if err != nil {
		return err
	}
	fast, slow := serve(pages, 0), serve(pages, latency)
	defer fast.Close()
	defer slow.Close()
	s := samples{}
	for range rounds {
		ours, err := l.crawl(fast.URL + "/index.html")
		theirs, theirErr := l.wget2(fast.URL + "/index.html")
		adless, adlessErr := l.crawl(fast.URL+"/index.html", "--no-ads")
		if err := errors.Join(err, theirErr, adlessErr); err != nil {
			return err
		}
		s.add("ours", ours.seconds)
		s.add("adless", adless.seconds)
		s.add("wget2", theirs.seconds)
	}
	// Apart from those, as the run that follows a mostly idle one is slowed by it.
	delayed, err := l.crawl(slow.URL + "/index.html")
	if err != nil {
		return err
	}
	s.add("slow", delayed.seconds)
	s.add("ideal", float64(delayed.PageCount)*latency.Seconds()/connections)
	header("Work", "Against", "siterank", "The other", "Ratio")
	fmt.Printf("| JDK site, no latency | wget2 | %s |\n", s.compare("ours", "wget2"))
	fmt.Printf("| JDK site, no latency | the same with `--no-ads` | %s |\n", s.compare("ours", "adless"))
	fmt.Printf("| JDK site, 20 ms, a single run | pages × latency ÷ connections | %s |\n", s.compare("slow", "ideal"))
	return nil
}

// scaleSuite crawls each size once, and then loads the run in the ways that take most memory.
func scaleSuite(l *lab) error {
	header("Newspaper", "Command", "Time", "Time a page", "Peak memory", "Database")
	for _, stories := range []int{100_000, 1_000_000} {
		server := serve(newspaper{stories}, 0)
		crawled, err := l.crawl(server.URL+"/index.html", "--max-pages", "2000000")
		server.Close()
		database, statErr := os.Stat(l.database())
		if err := errors.Join(err, statErr); err != nil {
			return err
		}
		fmt.Printf("| %d pages | `crawl` | %s | %s | %.0f MB | %d MB |\n", crawled.PageCount, duration(crawled.seconds),
			duration(crawled.seconds/float64(crawled.PageCount)), crawled.megabytes, database.Size()/1e6)
		for _, args := range [][]string{
			{"audit", "latest"},
			{"report", "latest", "-o", filepath.Join(l.scratch, "report.html")},
			{"whatif", "latest", "--boost", "/story/4711", "--boost-links", "1"},
		} {
			m, _, err := l.timed(l.binary, append(args, "--db", l.database())...)
			if err != nil {
				return err
			}
			fmt.Printf("| | `%s` | %s | | %.0f MB | |\n", args[0], duration(m.seconds), m.megabytes)
		}
	}
	return nil
}
