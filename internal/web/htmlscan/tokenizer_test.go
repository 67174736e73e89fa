package htmlscan

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
	"pgregory.net/rapid"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func ourTags(page string) (tags []string) {
	for z := newTokenizer(page); ; {
		switch t := z.next(); t.Kind {
		case End:
			return tags
		case StartTag:
			tags = append(tags, fmt.Sprintf("%s %q %q", t.Name, t.Get("href"), t.Get("rel")))
		case EndTag:
			tags = append(tags, "/"+t.Name)
		case Text:
		}
	}
}

func referenceTags(page string) (tags []string) {
	for z := html.NewTokenizer(strings.NewReader(page)); z.Next() != html.ErrorToken; {
		t := z.Token()
		values := map[string]string{}
		for _, a := range slices.Backward(t.Attr) {
			values[a.Key] = a.Val
		}
		switch t.Type {
		case html.EndTagToken:
			tags = append(tags, "/"+t.Data)
		case html.StartTagToken, html.SelfClosingTagToken:
			if tags = append(tags, fmt.Sprintf("%s %q %q", t.Data, values["href"], values["rel"])); t.Data == "noscript" {
				z.NextIsNotRawText()
			}
		}
	}
	return tags
}

// The reference leaves a script's comment at "<" and a byte that is no letter, where the standard stays in it.
func referenceDeparts(page string) bool {
	return strings.ContainsAny(page, "\r\x00") || strings.Contains(strings.ToLower(page), "<script") && strings.Contains(page, "<!--")
}

func TestTokenizerAgreesWithTheReference(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		"<a", "<A ", "</a", "<", ">", ">", "/", "=", `"`, "'", " ", "\n", "href", " HREF=", " rel=", "x", "<!--", "-->", "--!>", "-", "<!", "<?", "</",
		"<script>", "</script", "<title>", "</TITLE>", "<noscript>", "<style ", "&amp;", "&copy", "&#65", "&notit;", "&", "é",
	})
	rapid.Check(t, func(t *rapid.T) {
		for _, parts := range rapid.SliceOfN(rapid.SliceOfN(pieces, 0, 20), 100, 100).Draw(t, "pages") {
			page := strings.Join(parts, "")
			if got, want := ourTags(page), referenceTags(page); !referenceDeparts(page) && !slices.Equal(got, want) {
				t.Fatalf("%q: got %q, want %q", page, got, want)
			}
		}
	})
}

func FuzzTokenizer(f *testing.F) {
	f.Add(`<!doctype html><a HREF="a&amp;b" rel=x>t</a><!-- c --><script>"</a>"</script><meta charset=utf-8>`)
	f.Fuzz(func(t *testing.T, page string) {
		decoded, _ := Decode([]byte(page), "text/html")
		Scan(decoded, Options{})
		if got, want := ourTags(page), referenceTags(page); !referenceDeparts(page) && !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
