package weburl

import (
	"cmp"
	"encoding/json"
	"os"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestPublicURLCases(t *testing.T) {
	data, err := os.ReadFile(testenv.Data(t, "url/urltestdata.json"))
	testenv.Check(t, err)
	var entries []json.RawMessage
	testenv.Check(t, json.Unmarshal(data, &entries))
	cases, passed := 0, 0
	for _, entry := range entries {
		var c struct{ Input, Base, Href, Protocol, Host, Pathname, Search string }
		if json.Unmarshal(entry, &c) != nil || c.Protocol != "http:" && c.Protocol != "https:" {
			continue // a comment, a failure or another scheme
		}
		cases++
		base, isWeb := Absolute(c.Base)
		if !isWeb {
			base = "ftp://other.example/" // no web base: the input must stand by itself
		}
		want := normalizeEscapes(c.Protocol + "//" + c.Host + c.Pathname + cmp.Or(c.Search, emptyQuery(c.Href)))
		if got, _ := NewBase(base).Resolve(c.Input); got == want {
			passed++
		} else {
			t.Errorf("%q on %q is %q, want %q", c.Input, c.Base, got, want)
		}
	}
	testenv.FoundCases(t, cases, 247)
	t.Logf("%d of %d cases passed", passed, cases)
}

func emptyQuery(href string) string {
	for _, c := range href {
		if c == '#' {
			break
		} else if c == '?' {
			return "?"
		}
	}
	return ""
}
