package sitemap

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeff\n<?xml version='1.0' encoding='ISO-8859-1'?><urlset><url><loc>\n caf\xe9?a=1&b=2&amp;c </loc>" +
			"<image:image><image:loc>i</image:loc></image:image></url><url><loc><![CDATA[b]]></loc></url></urlset>": "{[café?a=1&b=2&c b] []} <nil>",
		"<sitemapindex><sitemap><loc>a</loc></sitemap></sitemapindex>":            "{[] [a]} <nil>",
		"<rss><channel><link>x</link><item><link>a</link></item></channel></rss>": "{[a] []} <nil>",
		"<feed><link href='x'/><entry><link href='a'/></entry></feed>":            "{[a] []} <nil>",
		"http://a.example/\r\n\r\nhttp://a.example/b ":                            "{[http://a.example/ http://a.example/b] []} <nil>",
		"<!doctype html><html>Not found":                                          "{[] []} it is a document of <html>",
		"<urlset><url><loc>a</loc></url><url><loc>b":                              "{[a] []} XML syntax error",
		"Not found": "{[] []} it holds no URL",
	} {
		s, err := Parse([]byte(text))
		if got := fmt.Sprint(s, " ", err); !strings.HasPrefix(got, want) {
			t.Errorf("%q\n got %s", text, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("<urlset><url><loc> a </loc></url></urlset>"))
	f.Fuzz(func(t *testing.T, body []byte) {
		s, _ := Parse(body)
		if slices.ContainsFunc(s.Sitemaps, func(url string) bool { return url != strings.TrimSpace(url) }) {
			t.Errorf("untrimmed URLs: %q", s.Sitemaps)
		}
	})
}
