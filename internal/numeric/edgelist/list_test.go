package edgelist

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
)

// sorted returns the rows of some seeded links, and each link's part as plain maps work it out.
func sorted(t *testing.T, o Options, l limits) (rows *Rows, parts map[[2]string]float64) {
	t.Helper()
	list := New(o)
	list.limits = l
	defer func() { testenv.Check(t, list.Close()) }()
	random := rand.New(rand.NewPCG(1, 2))
	name := func() string {
		return []string{"", "0", "page ", "9999999"}[random.IntN(4)] + strconv.Itoa(random.IntN(1+random.IntN(40)))
	}
	parts, totals := map[[2]string]float64{}, map[string]float64{}
	for range 5000 {
		from, to, weight := name(), name(), 1+float64(random.IntN(9))
		list.Add(list.Page(from), list.Page(to), weight)
		parts[[2]string{from, to}] += weight
		totals[from] += weight
	}
	for ends := range parts {
		parts[ends] /= totals[ends[0]]
	}
	rows, err := list.Rows()
	testenv.Check(t, err)
	t.Cleanup(func() { testenv.Check(t, rows.Close()) })
	return rows, parts
}

func TestRowsAreTheSameInMemoryAndOnDisk(t *testing.T) {
	for _, weighted := range []bool{false, true} {
		for _, folder := range []string{"", t.TempDir(), filepath.Join(t.TempDir(), "missing")} {
			// The busiest page has more links than are sorted at once.
			rows, want := sorted(t, Options{Weighted: weighted, TempDir: folder}, limits{batch: 64, held: 256, sorted: 100})
			left, missing := os.ReadDir(folder)
			if rows.IsMapped() != (missing == nil) || len(left) > 0 && runtime.GOOS != "windows" || len(rows.Sources) != len(want) {
				t.Fatalf("in %q: mapped %v, files %v, %d links of %d", folder, rows.IsMapped(), left, len(rows.Sources), len(want))
			}
			checkRows(t, rows, want)
		}
	}
}

func checkRows(t *testing.T, rows *Rows, want map[[2]string]float64) {
	t.Helper()
	shares := make([]int32, len(rows.Names))
	for to, name := range rows.Names {
		for link := rows.Offsets[to]; link < rows.Offsets[to+1]; link++ {
			from := rows.Sources[link]
			shares[from]++
			part, exists := want[[2]string{rows.Names[from], name}]
			isInOrder := link == rows.Offsets[to] || rows.Sources[link-1] < from
			if !exists || !isInOrder || rows.Parts != nil && math.Abs(rows.Parts[link]-part) > 1e-14 {
				t.Fatalf("the link from %q to %q is wrong", rows.Names[from], name)
			}
		}
	}
	if !slices.Equal(shares, rows.Shares) {
		t.Errorf("shares %v, want %v", rows.Shares, shares)
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	list := New(Options{TempDir: t.TempDir()})
	list.limits = limits{batch: 2, held: 2, sorted: 2}
	for i := range 10 {
		if i == 4 {
			testenv.Check(t, list.spilled.close())
		}
		list.Add(list.Page("a"), list.Page(strconv.Itoa(i)), 1)
	}
	if _, err := list.Rows(); !strings.Contains(fmt.Sprint(err), "keep the links on disk") {
		t.Errorf("error %v", err)
	}
}
