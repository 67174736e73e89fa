package crawler

import (
	"hash/maphash"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/weburl"
)

// A numbered series can be told from a trap by its links, even if its pages read
// alike. A calendar or a counter works out the next URLs from its own, always by the
// same steps. A story cites whichever others its editor chose.

// citations returns a hash of the steps from a page's number to those of the
// pages of its own series that it leads on to. It reports false if there are none.
func citations(url string, ahead []*entry) (hash uint64, found bool) {
	own, isNumbered := serialOf(url)
	if !isNumbered {
		return 0, false
	}
	for _, e := range ahead {
		other, isNumbered := serialOf(e.url)
		if isNumbered && other.series == own.series && other.number != own.number {
			hash += maphash.Comparable(citationSeed, other.number-own.number)
			found = true
		}
	}
	return hash, found
}

var citationSeed = maphash.MakeSeed()

// serial is a URL's last number, and a hash of its words.
type serial struct {
	series uint64
	number int
}

// serialOf passes over a number that may be a day or a month, or a whole date or a time.
func serialOf(url string) (s serial, isNumbered bool) {
	const lastDay, mostDigits = 31, 7
	path := weburl.Path(url)
	end := strings.LastIndexAny(path, "0123456789") + 1
	start := len(strings.TrimRight(path[:end], "0123456789"))
	number, err := strconv.Atoi(path[start:end])
	if err != nil || number <= lastDay || end-start > mostDigits {
		return serial{}, false
	}
	return serial{series: htmlscan.Skeleton(path), number: number}, true
}
