package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"time"
)

const convertedPages, convertedLinks = 10_000_000, 100_000_000

// convertSuite needs about 4 GB of disk.
func convertSuite(l *lab) error {
	edges, csr := filepath.Join(l.scratch, "large.tsv"), filepath.Join(l.scratch, "large.csr")
	if err := writeRandomLinks(edges); err != nil {
		return err
	}
	header("Command", "Time", "Peak heap")
	for _, args := range [][]string{{"export", edges, "-o", csr}, {"rank", csr}} {
		command := l.command([]string{"GODEBUG=gctrace=1"}, l.binary, args...)
		start := time.Now()
		trace, err := command.CombinedOutput()
		if err != nil {
			return fmt.Errorf("%s: %w: %s", args[0], err, trace)
		}
		fmt.Printf("| `%s` | %s | %d MB |\n", args[0], duration(time.Since(start).Seconds()), peakHeap(string(trace)))
	}
	return errors.Join(os.Remove(edges), os.Remove(csr))
}

// writeRandomLinks favours low numbers as targets. Links so scattered are the worst case for the processor's cache.
func writeRandomLinks(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	for range convertedLinks {
		fmt.Fprintf(out, "%d\t%d\n", random.IntN(convertedPages), random.IntN(1+random.IntN(convertedPages)))
	}
	return errors.Join(out.Flush(), file.Close())
}

// peakHeap returns the largest heap at the end of a collection's marking, before anything is freed, in MB.
func peakHeap(gcTrace string) (peak int) {
	for _, sizes := range regexp.MustCompile(`\d+->(\d+)->\d+ MB`).FindAllStringSubmatch(gcTrace, -1) {
		mebibytes, _ := strconv.Atoi(sizes[1]) // It has only digits.
		peak = max(peak, mebibytes<<20/1e6)
	}
	return peak
}
