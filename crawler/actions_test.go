package crawler

import (
	"fmt"
	"slices"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

func TestActionLinksAreNeverRequested(t *testing.T) {
	routes := Routes{
		"/": HTML(`<a href=/logout></a><a rel=nofollow href="/?add-to-cart=1"></a><a href=/hop></a><a href=/how-to-delete-an-account></a>
			<a href=/bye>Log out</a><a href=/zap/1 onclick="return confirm('Sure?')"></a><a href=/to-zap></a><a href=/frob></a>`),
		"/hop":    Redirect("/post.php?action=trash"),
		"/to-zap": Redirect("/zap/1"),
		"*":       leaf,
	}
	extended := func(c *Config) { c.ActionPatterns, c.IgnoreRobots = []string{"/frob$"}, true }
	c := crawl(t, routes, loggedIn, extended)
	want := []string{"/", "/hop", "/how-to-delete-an-account", "/robots.txt", "/sitemap.xml", "/" + madeUpName, "/to-zap"}
	if got := slices.Sorted(slices.Values(c.server.Requested())); !slices.Equal(got, want) || c.skipped(page.SkipAction) != 6 || !c.Complete() {
		t.Errorf("requested %v, and crawled %s", got, c.summary())
	}
	wantText(t, c.warnings, "--ignore-robots")

	followed := crawl(t, routes, loggedIn, extended, func(c *Config) { c.FollowActions = true })
	if followed.skipped(page.SkipAction) > 0 || followed.server.Count("/logout") != 1 || followed.server.Count("/zap/1") != 1 {
		t.Errorf("with the flag it crawled %s", followed.summary())
	}
	wantText(t, fmt.Sprint(tryCrawl(t, c.server, func(c *Config) { c.URL += "/logout" }).err), "--follow-actions")
}
