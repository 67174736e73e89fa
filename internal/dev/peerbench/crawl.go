package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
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
	for range 3 {
		delayed, err := l.crawl(slow.URL + "/index.html")
		if err != nil {
			return err
		}
		s.add("slow", delayed.seconds)
		s.add("ideal", float64(delayed.PageCount)*latency.Seconds()/connections)
	}
	header("Work", "Against", "siterank", "The other", "Ratio")
	fmt.Printf("| JDK site, no latency | wget2 | %s |\n", s.compare("ours", "wget2"))
	fmt.Printf("| JDK site, no latency | the same with `--no-ads` | %s |\n", s.compare("ours", "adless"))
	fmt.Printf("| JDK site, 20 ms | pages × latency ÷ connections | %s |\n", s.compare("slow", "ideal"))
	return l.scaling()
}

func (l *lab) scaling() error {
	s := samples{}
	for range 3 {
		for _, pages := range []int{10_000, 100_000} {
			server := serve(generated{pages: pages, menu: 10, random: 40}, 0)
			m, err := l.crawl(server.URL + "/articles/0")
			if server.Close(); err != nil {
				return err
			}
			s.add(fmt.Sprint(pages), m.seconds/float64(m.PageCount))
			s.add(fmt.Sprint("memory", pages), m.megabytes)
		}
	}
	fmt.Printf("| 100,000 pages of 50 links, time a page | 10,000 such pages | %s |\n", s.compare("100000", "10000"))
	fmt.Printf("\nPeak memory at 100,000 pages: %.0f MB.\n", s.median("memory100000"))
	return nil
}
