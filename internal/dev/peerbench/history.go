package main

import "fmt"

func historySuite(l *lab) error {
	s := samples{}
	for range 3 {
		seconds, err := l.goBenchmarks("./internal/history", "LargeRuns")
		if err != nil {
			return err
		}
		s.add("diff", seconds["diff"])
		s.add("load", seconds["load"])
	}
	header("Work", "Against", "siterank", "The other", "Ratio")
	fmt.Printf("| Loading and comparing two runs of 100,000 pages | loading them | %s |\n", s.compare("diff", "load"))
	return nil
}
