package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

// descendants lists the living processes below one, by the kernel's own account.
func descendants(pid int) (all []int) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid)) // The pattern is valid.
	for _, list := range lists {
		text, _ := os.ReadFile(list) // A thread may have just ended.
		for field := range strings.FieldsSeq(string(text)) {
			child, _ := strconv.Atoi(field)
			all = append(append(all, child), descendants(child)...)
		}
	}
	return all
}

func isAlive(pid int) bool {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	return err == nil && !strings.Contains(string(status), "(zombie)")
}

func TestNoBrowserOutlivesAKill(t *testing.T) {
	needBrowser(t)
	site := Serve(t, Routes{"/": HTML(`<script>const x = new XMLHttpRequest(); x.open('GET', '/begun', false); x.send(); for (;;);</script>`)})
	u := newUser(t)
	t.Setenv("TMPDIR", u.folder) // The browser's profile is left behind.
	p := u.start("crawl", site.URL, "--render", "--timeout", "5m")
	testenv.Eventually(t, "the endless script runs", func() bool { return site.Count("/begun") > 0 })
	browsers := descendants(p.Process.Pid)
	if len(browsers) < 2 {
		t.Fatalf("found only the processes %v", browsers)
	}
	p.stop(os.Kill)
	testenv.Eventually(t, "every process of the browser has ended", func() bool { return !slices.ContainsFunc(browsers, isAlive) })
}
