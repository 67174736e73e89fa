package crawler

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	. "github.com/siterank/siterank/internal/dev/testsite"
)

func generate(links func(r *http.Request) []string) Routes {
	return Routes{"/": Links("/t/?n=1"), "*": func(w http.ResponseWriter, r *http.Request) { Links(links(r)...)(w, r) }}
}

func number(r *http.Request) int {
	n, _ := strconv.Atoi(r.URL.Query().Get("n"))
	return n
}

func TestTrapsEndByThemselvesAndAreNamed(t *testing.T) {
	for name, links := range map[string]func(*http.Request) []string{
		"a growing query": func(r *http.Request) []string { return []string{r.RequestURI + "&q="} },
		"a growing path":  func(r *http.Request) []string { return []string{fmt.Sprint(len(r.URL.Path), "/")} },
		"a relative menu": func(*http.Request) []string { return []string{"news/", "shop/", "about/", "help/index.html"} },
		"facets": func(r *http.Request) []string {
			return []string{r.RequestURI + "&a=1", r.RequestURI + "&b=2", r.RequestURI + "&c=3"}
		},
		"a counter": func(r *http.Request) []string { return []string{fmt.Sprint("?n=", number(r)+1)} },
		"months and days": func(r *http.Request) (refs []string) {
			for day := 0; day < 28 && !r.URL.Query().Has("d"); day++ {
				refs = append(refs, fmt.Sprint("?n=", number(r)+1), fmt.Sprint("?n=", number(r), "&d=", day))
			}
			return refs
		},
		"a calendar": func(r *http.Request) []string {
			day, err := time.Parse("/events/2006-01-02", r.URL.Path)
			if err != nil {
				day = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
			}
			var refs []string
			for _, next := range []time.Time{day.AddDate(0, 0, 1), day.AddDate(0, 1, 0), day.AddDate(0, -1, 0)} {
				refs = append(refs, next.Format("/events/2006-01-02"))
			}
			return refs
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := crawl(t, generate(links), func(c *Config) { c.MaxPages = 4500 })
			if wantText(t, c.warnings, "trap"); strings.Contains(c.summary(), "max-pages") {
				t.Errorf("it did not end: %d pages", len(c.Pages))
			}
		})
	}
}

func TestAMirrorIsATrapWhateverItsTitle(t *testing.T) {
	c := crawl(t, Routes{"*": func(w http.ResponseWriter, r *http.Request) {
		HTML("<title>"+r.URL.Path+"</title><a href=a/></a><a href=b/></a><a href=c/></a>")(w, r)
	}}, func(c *Config) { c.MaxPages = 2500 })
	if wantText(t, c.warnings, "trap"); strings.Contains(c.summary(), "max-pages") {
		t.Errorf("it did not end: %d pages", len(c.Pages))
	}
}

func TestHonestDepthIsCrawledWhole(t *testing.T) {
	for name, c := range map[string]struct {
		pages int
		links func(*http.Request) []string
	}{
		"bare pagination": {301, func(r *http.Request) []string { return []string{fmt.Sprint("?n=", min(300, number(r)+1))} }},
		"a long archive": {2201, func(r *http.Request) []string {
			if n := number(r); n > 0 {
				return []string{fmt.Sprint("?n=", min(1100, n+1)), fmt.Sprint("/story/", n)}
			}
			return nil
		}},
		"a dated archive": {1801, func(r *http.Request) []string {
			if n := number(r); n > 0 {
				refs := []string{fmt.Sprint("/2020/05/page/?n=", min(300, n+1))}
				for post := range 5 {
					refs = append(refs, fmt.Sprintf("/2020/05/post-%d-%d/", n, post))
				}
				return refs
			}
			return nil
		}},
		"a numbered tree": {2048, func(r *http.Request) []string {
			if strings.Count(r.URL.Path, "/") < 12 {
				return []string{"0/", "1/"}
			}
			return nil
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if got := crawl(t, generate(c.links)); len(got.Pages) != c.pages || got.warnings != "" {
				t.Errorf("%d pages, want %d; %s", len(got.Pages), c.pages, got.warnings)
			}
		})
	}
}
