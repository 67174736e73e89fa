package main

import (
	"errors"
	"fmt"
	"path/filepath"
)

func questionsSuite(l *lab) error {
	web, err := notreDame()
	pages, loadErr := l.load(jdk)
	if err := errors.Join(err, loadErr); err != nil {
		return err
	}
	server := serve(pages, 0)
	defer server.Close()
	if _, err := l.crawl(server.URL + "/index.html"); err != nil {
		return err
	}
	site := filepath.Join(l.scratch, "jdk.csr")
	_, err = output(l.command(nil, l.binary, "export", "latest", "--db", l.database(), "-o", site))
	edges, exportErr := l.export(web)
	if err := errors.Join(err, exportErr); err != nil {
		return err
	}
	s := samples{}
	for range 3 {
		ours, err := l.goBenchmarks("./internal/analysis", "Questions/(power|teleport|link)", "SITERANK_BENCH_GRAPH="+site)
		three, threeErr := l.goBenchmarks("./internal/analysis", "Questions/three", "SITERANK_BENCH_GRAPH="+web)
		theirs, theirErr := l.peer(nil, "three", edges)
		if err := errors.Join(err, threeErr, theirErr); err != nil {
			return err
		}
		for name, seconds := range ours {
			s.add(name, seconds)
		}
		s.add("three", three["three"])
		s.add("igraph", theirs[0])
	}
	if err := l.timeOneEdit(s); err != nil {
		return err
	}
	header("Work", "Against", "siterank", "The other", "Ratio")
	fmt.Printf("| JDK site, `whatif --add`, whole command | `--method power` | %s |\n", s.compare("whatif auto", "whatif power"))
	fmt.Printf("| JDK site with kept factors, one more teleport vector | a fresh power iteration | %s |\n", s.compare("teleport", "power"))
	fmt.Printf("| JDK site with kept factors, one edited link | a fresh power iteration | %s |\n", s.compare("link", "power"))
	fmt.Printf("| web-NotreDame: PageRank, HITS and in-degree | igraph | %s |\n", s.compare("three", "igraph"))
	return nil
}

func (l *lab) timeOneEdit(s samples) error {
	for range 3 * rounds {
		for _, method := range []string{"auto", "power"} {
			m, err := l.siterank("whatif", "latest", "--add", "/index.html /java.base/java/lang/String.html", "--method", method)
			if err != nil {
				return err
			}
			s.add("whatif "+method, m.seconds)
		}
	}
	return nil
}
