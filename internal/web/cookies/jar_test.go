package cookies

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
)

const site = "https://www.site.example"

func set(lines ...string) http.Header { return http.Header{"Set-Cookie": lines} }

func TestCookiesGoBackAsTheyCameAndOnlyWhereTheyBelong(t *testing.T) {
	jar := (*Jar)(nil).With(site+"/", set(`prefs={"a":"b c"}`, `q="x"; Domain=site.example`, "deep=1; Path=/shop", "huge="+strings.Repeat("x", largest)))
	later := jar.With(site+"/", set("prefs=; Max-Age=0"))
	for got, want := range map[string]string{
		jar.Header(site + "/50%-off"):            `prefs={"a":"b c"}; q="x"`,
		later.Header(site + "/shop/boots"):       `deep=1; q="x"`,
		jar.Header("https://blog.site.example/"): `q="x"`,
		jar.Header("https://other.example/"):     "",
	} {
		if got != want {
			t.Errorf("cookies %q, want %q", got, want)
		}
	}
}

func TestTheOldestCookiesMakeRoom(t *testing.T) {
	jar := New()
	for story := range 1000 {
		jar.Take(site+"/", set(fmt.Sprintf("seen%d=1", story), "session=1"))
	}
	header := jar.Header(site + "/")
	if strings.Count(header, "=") != mostCookies || !strings.Contains(header, "session=") || !strings.Contains(header, "seen999=") {
		t.Errorf("cookies %s", header)
	}
}
