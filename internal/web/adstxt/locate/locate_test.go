package locate

import (
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
)

func TestOneRedirectMayLeaveTheDomain(t *testing.T) {
	const text = "a.example, 1, DIRECT"
	manager := testsite.Serve(t, testsite.Routes{"/file": testsite.File("text/plain", text), "/further": testsite.Redirect("/file")})
	for want, routes := range map[string]testsite.Routes{
		text:      {"/ads.txt": testsite.Redirect("/a"), "/a": testsite.Redirect(manager.URL + "/file")},
		"further": {"/ads.txt": testsite.Redirect(manager.URL + "/further")},
		"HTML":    {"/ads.txt": testsite.HTML("\n<!doctype html>")},
		"404":     {},
	} {
		site := testsite.Serve(t, routes)
		c, err := crawler.New(crawler.DefaultConfig(site.URL))
		testenv.Check(t, err)
		if got := Files(t.Context(), c, []string{site.URL + "/blog/"}, nil)[0]; !strings.Contains(got.Text+got.Absent, want) {
			t.Errorf("%+v, want %q", got, want)
		}
	}
}
