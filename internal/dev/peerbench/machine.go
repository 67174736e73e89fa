package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A browser is many processes that nobody waits for, so their use is read from Linux's own accounts.

// busySeconds returns the processor time that the whole machine has used, apart from this process, which is the server.
func busySeconds() (float64, error) {
	const ticksPerSecond = 100
	machine, err := os.ReadFile("/proc/stat")
	own, ownErr := os.ReadFile("/proc/self/stat")
	if err := errors.Join(err, ownErr); err != nil {
		return 0, err
	}
	sum := func(text []byte, places ...int) (ticks float64) {
		fields := strings.Fields(string(text))
		for _, place := range places {
			figure, _ := strconv.ParseFloat(fields[place], 64) // The kernel wrote it.
			ticks += figure
		}
		return ticks
	}
	const user, nice, system, ownUser, ownSystem = 1, 2, 3, 13, 14
	return (sum(machine, user, nice, system) - sum(own, ownUser, ownSystem)) / ticksPerSecond, nil
}

var proportionalSize = regexp.MustCompile(`(?m)^Pss:\s+(\d+) kB`)

// treeMegabytes returns the memory of a process and all below it, with shared pages counted once.
func treeMegabytes(pid string) (megabytes float64) {
	// A process may end at any moment, and then counts for nothing.
	rollup, _ := os.ReadFile("/proc/" + pid + "/smaps_rollup")
	if match := proportionalSize.FindSubmatch(rollup); match != nil {
		kilobytes, _ := strconv.ParseFloat(string(match[1]), 64)
		megabytes = kilobytes * 1024 / 1e6
	}
	lists, _ := filepath.Glob("/proc/" + pid + "/task/*/children")
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			megabytes += treeMegabytes(child)
		}
	}
	return megabytes
}

// peakMegabytes runs a command, and looks at its memory twice a second.
func peakMegabytes(command *exec.Cmd) (peak float64, err error) {
	if err := command.Start(); err != nil {
		return 0, err
	}
	ended := make(chan error)
	go func() { ended <- command.Wait() }()
	for {
		select {
		case err := <-ended:
			return peak, err
		case <-time.After(time.Second / 2):
			peak = max(peak, treeMegabytes(strconv.Itoa(command.Process.Pid)))
		}
	}
}
