package weburl

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestResolveGivesOneSpelling(t *testing.T) {
	const origin = "http://host.example"
	base := NewBase(origin + "/docs/guide/page?x=1")
	for ref, want := range map[string]string{
		"a": "/docs/guide/a", "../a": "/docs/a", "../../../a": "/a", "./": "/docs/guide/", "#top": "/docs/guide/page?x=1",
		"/v#a": "/v", "/%76": "/v", "HTTP://HOST.example:80/v": "/v", "//host.example/v": "/v",
		"/caf%c3%a9": "/caf%C3%A9", "/café": "/caf%C3%A9", "/a%2fb": "/a%2Fb", "/100%": "/100%",
		"  /a\n/b\t ": "/a/b", `\a\b`: "/a/b", "/a b": "/a%20b", "/A/": "/A/", "http://me:pw@host.example/": "/",
		"?flag": "/docs/guide/page?flag", "/index.php?/topic/7": "/index.php?/topic/7", "/?b=1&a=%7e": "/?b=1&a=%7e",
	} {
		if got, ok := base.Resolve(ref); !ok || got != origin+want {
			t.Errorf("Resolve(%q) = %q, want %q", ref, got, origin+want)
		}
	}
	for _, ref := range []string{"mailto:a@host.example", "tel:1", " JavaScript:go()", "data:,x", "ftp://host.example/", "http://["} {
		if got, ok := base.Resolve(ref); ok {
			t.Errorf("Resolve(%q) = %q, want no link", ref, got)
		}
	}
}

func checkPlainPath(t interface{ Fatalf(string, ...any) }, ref string) {
	for _, url := range []string{"http://h.example/", "https://h.example:8/a/b//c?d/e", "http://127.0.0.1/a/"} {
		if fast, ok := NewBase(url).resolvePlain(ref); ok {
			if slow, _ := NewBase(url).resolveAny(ref); slow != fast {
				t.Fatalf("%q on %s: the fast path gives %q, the standard %q", ref, url, fast, slow)
			}
		}
	}
}

func TestPlainPathEqualsTheStandard(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		"/", "/", "..", "../", "./", ".", "a", "B", "?", "#", ":", "@", "%", "%2e", "%41", "=", "&", ";", " ", "1", "-", "0x",
		"http://", "https://", "h.example", "127.0.0.1", ":80", "xn--",
	})
	rapid.Check(t, func(t *rapid.T) {
		for _, parts := range rapid.SliceOfN(rapid.SliceOfN(pieces, 0, 8), 100, 100).Draw(t, "references") {
			checkPlainPath(t, strings.Join(parts, ""))
		}
	})
}

func FuzzResolve(f *testing.F) {
	for _, ref := range []string{"../a?b#c", "http://h.example/%2e/x", "https://a.b/c;jsessionid=1?utm_x"} {
		f.Add(ref)
	}
	f.Fuzz(func(t *testing.T, ref string) {
		checkPlainPath(t, ref)
		if url, ok := NewBase("http://h.example/a/").Resolve(ref); ok {
			if stripped := DefaultTracking().Strip(url); !strings.HasPrefix(Path(stripped), "/") {
				t.Fatalf("%q became %q, which has no path", ref, stripped)
			}
		}
	})
}

func TestStripRemovesOnlyTracking(t *testing.T) {
	for path, want := range map[string]string{
		"/?utm_source=a&UTM_medium=b": "/", "/a?b=1&gclid=x&a=2": "/a?b=1&a=2", "/a;jsessionid=F0?x": "/a?x",
		"/a;v=1;JSESSIONID=2/b": "/a;v=1/b", "/?PHPSESSID=1&flag": "/?flag", "/?": "/?", "/?a&&b": "/?a&&b", "/?gclid2=1": "/?gclid2=1",
	} {
		if got := DefaultTracking().Strip("http://h.example" + path); got != "http://h.example"+want {
			t.Errorf("Strip(%q) = %q, want %q", path, got, want)
		}
	}
}

func TestParseTyped(t *testing.T) {
	for raw, want := range map[string]Typed{
		"blog.example":                 {URL: "https://blog.example/", Guessed: true},
		"localhost:8080/a?u=http://b":  {URL: "https://localhost:8080/a?u=http://b", Guessed: true},
		"http://me:p%40ss@h.example#x": {URL: "http://h.example/", Login: "me:p@ss"},
	} {
		if got, err := ParseTyped(raw); err != nil || got != want {
			t.Errorf("ParseTyped(%q) = %+v, %v", raw, got, err)
		}
	}
	for _, raw := range []string{"", "http://", "ftp://h.example", "a b", "/tmp/x", "./x", "mailto:a@h.example", "http://me:secret@[", "h.example:99999"} {
		if got, err := ParseTyped(raw); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("ParseTyped(%q) = %+v, %v", raw, got, err)
		}
	}
}

func TestSiteHoldsItsTwins(t *testing.T) {
	for url, want := range map[string][2]bool{
		"http://h.example/": {true, true}, "https://www.h.example/a": {true, true}, "https://a.h.example/": {false, true},
		"https://h.example:8443/": {false, false}, "https://oh.example/": {false, false}, "https://h.example.x.example/": {false, false},
	} {
		if got := [2]bool{SiteOf("https://www.h.example/", false).Holds(url), SiteOf("https://www.h.example/", true).Holds(url)}; got != want {
			t.Errorf("%s: held %v, want %v", url, got, want)
		}
	}
}
