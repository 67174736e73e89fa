package robots

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/web/weburl"
)

func TestRules(t *testing.T) {
	rules := Parse("\ufeffUser-agent: *\rDisallow: /\r\n\nUSER-AGENT: other\nUser-agent: SiteRank/2 # us\nCrawl-delay: 1.5s\n"+
		"Disallow: /a\nAllow: /a/b\nDisallow: /tie\nAllow: /tie\nDisallow: /*.pdf$\nDisallow: /café\nDisallow: /%7euser\nDisallow:\n"+
		"Sitemap: https://h.example/s.xml\nUser-agent: siterank\nDisallow: /*?q=%2a\nUser-agent: site\nDisallow: /open", "mine", "siterank")
	for path, want := range map[string]bool{
		"/": true, "/ab": false, "/a/b/c": true, "/A": true, "/tie": true, "/x.pdf.pdf": false, "/x.pdf?v": true,
		"/caf%C3%A9": false, "/~user": false, "/s?q=*": false, "/s?q=a": true, "/open": true,
	} {
		if rules.Allows(path) != want {
			t.Errorf("%s allowed: %v", path, !want)
		}
	}
	if rules.Delay != 1500*time.Millisecond || !slices.Equal(rules.Sitemaps, []string{"https://h.example/s.xml"}) {
		t.Errorf("delay %v, sitemaps %v", rules.Delay, rules.Sitemaps)
	}
}

func FuzzMatch(f *testing.F) {
	f.Add("/a*b$", "/abab")
	f.Fuzz(func(t *testing.T, pattern, path string) {
		allowed := Parse("user-agent: *\ndisallow: "+pattern, "bot").Allows(path)
		if pattern == "" || strings.Trim(pattern+path, "/ab*$") != "" {
			return
		}
		body, anchored := strings.CutSuffix(pattern, "$")
		expression := "^" + strings.ReplaceAll(regexp.QuoteMeta(body), `\*`, ".*")
		if anchored {
			expression += "$"
		}
		if regexp.MustCompile(expression).MatchString(path) == allowed {
			t.Errorf("%q against %q: allowed %v", path, pattern, allowed)
		}
	})
}

var (
	protoField  = regexp.MustCompile(`(?m)^\s*(\w+):((?:\s*"(?:[^"\\]|\\.)*")+|\s*[A-Z_]+)|^\s*}`)
	protoString = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)
)

func TestPublicStandardCases(t *testing.T) {
	files, err := filepath.Glob(testenv.Data(t, "robots/*.textproto"))
	testenv.Check(t, err)
	var failed []string
	cases, fields := 0, map[string]string{}
	for _, file := range files {
		data, err := os.ReadFile(file)
		testenv.Check(t, err)
		for _, match := range protoField.FindAllStringSubmatch(string(data), -1) {
			if fields[match[1]] = strings.TrimSpace(match[2]); strings.Contains(match[2], `"`) {
				fields[match[1]] = ""
				for _, quoted := range protoString.FindAllString(match[2], -1) {
					text, _ := strconv.Unquote(quoted) // only explanations fail to parse
					fields[match[1]] += text
				}
			}
			if match[1] != "" || fields["expected_outcome"] == "" {
				continue
			}
			if fields["test_type"] != "GOOGLE_SPECIFIC" {
				cases++
				if Parse(fields["robotstxt"], fields["useragent"]).Allows(weburl.Path(fields["testurl"])) != (fields["expected_outcome"] == "ALLOWED") {
					failed = append(failed, weburl.Path(fields["testurl"]))
				}
			}
			fields = map[string]string{"robotstxt": fields["robotstxt"]}
		}
	}
	// That case wants "Allow: /foo/bar/%62%61%7A" not to match it. Section 2.2.2 of the RFC says that it does.
	testenv.FoundCases(t, cases, 124)
	if t.Logf("%d of %d cases passed", cases-len(failed), cases); !slices.Equal(failed, []string{"/foo/bar/baz"}) {
		t.Errorf("failed: %q", failed)
	}
}
