package sites

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Exclusions is a list for an ad platform: a domain or an address a line, with no scheme, no header and no comment.
type Exclusions struct {
	Lines []string
	// Notes say what was left out, or may be refused.
	Notes []string
}

// Exclusions lists the sites to exclude, and then the flagged pages of the sites to review.
func (r *Result) Exclusions() Exclusions {
	const deepest = 2 // Display & Video 360 is reported to take no more folders than this.
	var list Exclusions
	var pages, tooWide, tooDeep []string
	isListed := map[string]bool{}
	for _, s := range r.Sites {
		if s.Advice == Exclude {
			list.Lines = append(list.Lines, s.Name)
		}
		for i := 0; s.Advice == Review && i < len(s.Flagged); i++ {
			url := s.Flagged[i].URL
			path := strings.TrimSuffix(weburl.Path(url), "/")
			line := strings.TrimPrefix(weburl.Host(url), "www.") + path
			switch {
			case isListed[line]:
			case line == s.Name || strings.ContainsAny(path, "?#"):
				tooWide = append(tooWide, url)
			default:
				pages = append(pages, line)
				if strings.Count(path, "/") > deepest {
					tooDeep = append(tooDeep, line)
				}
			}
			isListed[line] = true
		}
	}
	list.Lines = append(list.Lines, pages...)
	note := func(format string, urls []string) {
		if len(urls) > 0 {
			list.Notes = append(list.Notes, fmt.Sprintf(format, english.Plural(len(urls), "flagged page", ""), urls[0]))
		}
	}
	note("the exclusions leave out %s, such as %s: a home page, or an address without its query, would exclude far more than that page", tooWide)
	note("the exclusions have %s more than two folders deep, such as %s, which a platform may refuse", tooDeep)
	if r.Pending > 0 {
		list.Notes = append(list.Notes, fmt.Sprintf("the exclusions lack the %s still to be audited", english.Plural(r.Pending, "site", "")))
	}
	return list
}

// Write writes the lines.
func (e Exclusions) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, line := range e.Lines {
		fmt.Fprintln(out, line)
	}
	return out.Flush()
}
