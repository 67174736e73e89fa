package crawler

import (
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/siterank/siterank/crawler/page"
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

func everywhere(page func(r *http.Request) http.HandlerFunc) Routes {
	return Routes{"*": func(w http.ResponseWriter, r *http.Request) { page(r)(w, r) }}
}

// words spells a number, so that it makes a new title.
func words(n int) string {
	return strings.Map(func(digit rune) rune { return 'a' + digit - '0' }, strconv.Itoa(n))
}

var someDay = time.Date(2026, 6, 1, 0, 0, 0, 0, time.UTC)

func calendarWithDaysAndLogin(r *http.Request) http.HandlerFunc {
	month := someDay.AddDate(0, number(r), 0)
	if day := r.URL.Query().Get("day"); day != "" {
		return titled(day+month.Format(" January 2006"), "/login?next="+url.QueryEscape(r.RequestURI))
	} else if r.URL.Path == "/login" {
		return titled("Sign in")
	}
	refs := []string{fmt.Sprint("/?n=", number(r)+1), fmt.Sprint("/?n=", number(r)-1)}
	for day := range 28 {
		refs = append(refs, fmt.Sprint("/?n=", number(r), "&day=", day+1))
	}
	return titled(month.Format("Events in January 2006"), refs...)
}

func filteredShop(r *http.Request) http.HandlerFunc {
	body := "<title>Shoes: " + strings.ReplaceAll(r.URL.RawQuery, "&", " ") + "</title><link rel=canonical href=/shoes><a href=/shoes></a>"
	for _, filter := range "uvwxyz" {
		for _, value := range "abcdef" {
			query := r.URL.Query()
			query.Set(string(filter), string(value))
			body += `<a href="/shoes?` + query.Encode() + `"></a>`
		}
	}
	return HTML(body)
}

// twoLists has 80 × 80 views of 160 lists of stories.
func twoLists(r *http.Request) http.HandlerFunc {
	other, _ := strconv.Atoi(r.URL.Query().Get("m"))
	const view = `<title>News</title><link rel=canonical href=/><p>Story %s<p>Review %s<a href="/?n=%d&m=%d"></a><a href="/?n=%d&m=%d"></a>`
	return HTML(fmt.Sprintf(view, words(number(r)), words(other), min(79, number(r)+1), other, number(r), min(79, other+1)))
}

func TestATrapEndsWithinAboutTwoThousandPagesAtAnyConcurrency(t *testing.T) {
	for name, site := range map[string]func(*http.Request) http.HandlerFunc{
		"calendar": calendarWithDaysAndLogin, "filters": filteredShop,
		"the home page everywhere": func(*http.Request) http.HandlerFunc { return titled("Home", "news/", "shop/", "about/") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := crawl(t, everywhere(site), func(c *Config) { c.Concurrency, c.MaxPages = 16, 5000 })
			if wantText(t, c.warnings, "--follow-traps"); len(c.Pages) > 2300 || c.Complete() {
				t.Errorf("%d pages", len(c.Pages))
			}
			if serial := tryCrawl(t, c.server, func(c *Config) { c.Concurrency = 1 }); serial.summary() != c.summary() {
				t.Error("the crawls differ")
			}
			if resumed := tryCrawl(t, c.server, func(config *Config) { config.Resume = &c.Site }); resumed.summary() != c.summary() {
				t.Error("the resumed crawl differs")
			}
		})
	}
}

func TestEveryListIsSeenButNotEveryPairOfThem(t *testing.T) {
	t.Parallel()
	c := crawl(t, everywhere(twoLists))
	c.page("/?n=79&m=0")
	c.page("/?n=0&m=79")
	if t.Log(len(c.Pages)); len(c.Pages) > 2300 {
		t.Errorf("%d pages", len(c.Pages))
	}
}

func TestTheGuardCanBeTurnedOff(t *testing.T) {
	t.Parallel()
	c := crawl(t, everywhere(filteredShop), func(c *Config) { c.FollowTraps, c.MaxPages = true, 2500 })
	if len(c.Pages) != 2500 || c.skipped(page.SkipTrap) > 0 {
		t.Errorf("%d pages", len(c.Pages))
	}
}

func TestAnHonestSiteLosesNoPage(t *testing.T) {
	const last = 2500
	next := func(r *http.Request) string { return fmt.Sprint("/?n=", min(last, number(r)+1)) }
	date := func(r *http.Request) string { return someDay.AddDate(0, 0, -number(r)).Format(time.DateOnly) }
	for name, c := range map[string]struct {
		pages int
		site  func(*http.Request) http.HandlerFunc
	}{
		"a book": {last + 1, func(r *http.Request) http.HandlerFunc {
			return HTML(fmt.Sprintf(`<title>Page %d</title><p>It was %s.<a href="%s">Next</a>`, number(r), words(number(r)), next(r)))
		}},
		"a strip with a picture a day": {last + 1, func(r *http.Request) http.HandlerFunc {
			return HTML(fmt.Sprintf(`<title>Strip for %s</title><img src=/%[1]s.png><a href="%s">Next</a>`, date(r), next(r)))
		}},
		"a strip in the sitemap": {last + 1, func(r *http.Request) http.HandlerFunc { return titled("Strip for "+date(r), next(r)) }},
		"a daily archive of numbered stories": {2 * (last + 1), func(r *http.Request) http.HandlerFunc {
			if r.URL.Path != "/" {
				return titled(fmt.Sprint("Story ", number(r)), "/")
			}
			return titled("Archive for "+date(r), next(r), fmt.Sprint("/", date(r), "/?n=", number(r)))
		}},
		"like lists, all before their stories": {2*last + 2, func(r *http.Request) http.HandlerFunc {
			var refs []string
			switch r.URL.Path {
			case "/":
				return titled("Index", "/all")
			case "/all":
				for n := range last {
					refs = append(refs, fmt.Sprint("/list?n=", n))
				}
				return titled("Index", refs...)
			case "/list":
				return titled("Index", fmt.Sprint("/story?n=", number(r)))
			}
			return titled(words(number(r)))
		}},
		"numbered stories that cite each other": {last, func(r *http.Request) http.HandlerFunc {
			n := number(r)
			link := func(other int) string { return strings.TrimSuffix(fmt.Sprint("/?n=", other%last), "?n=0") }
			return titled(fmt.Sprint("Story ", n), link(n+1), link(n*n+7), link(31*n+3))
		}},
		"folders five deep": {3906, func(r *http.Request) http.HandlerFunc {
			var refs []string
			for i := 0; i < 5 && len(r.URL.Query().Get("f")) < 5; i++ {
				refs = append(refs, "/?f="+r.URL.Query().Get("f")+words(i))
			}
			return titled("Documents", refs...)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := Serve(t, everywhere(c.site))
			server.Set("/"+madeUpName, http.NotFound)
			if strings.Contains(name, "sitemap") {
				var listed strings.Builder
				for n := range last {
					fmt.Fprint(&listed, server.URL, "/?n=", n+1, "\n")
				}
				server.Set("/sitemap.xml", File("text/plain", listed.String()))
			}
			tryCrawl(t, server).wantWhole(c.pages)
		})
	}
}
