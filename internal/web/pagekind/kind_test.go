package pagekind

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/web/htmlscan"
)

var (
	prose   = "<p>" + strings.Repeat("The ferry leaves at noon. ", 30) + "</p>"
	menu    = "<nav>" + strings.Repeat("<a href=/section>A section of the paper</a>", 60) + "</nav>"
	teaser  = "<article><h2><a href=/story>A story</a></h2>" + prose + "</article>"
	article = `<script type="application/ld+json">{"@type": ["NewsArticle"]}</script>`
)

func scan(html string) (*page.Page, *htmlscan.Document) {
	doc := htmlscan.Scan(html, htmlscan.Options{IsSelf: func(ref string) bool { return ref == "/self" }})
	return &page.Page{Status: 200, ContentType: "text/html", Title: doc.Title, Noindex: doc.Robots != ""}, &doc
}

func TestKinds(t *testing.T) {
	for want, pages := range map[page.Kind][]string{
		page.KindContent: {
			menu + prose,
			"<title>Privacy is dead | Courier</title>" + prose,
			"<article><h1><a href=/self>Own title</a></h1>" + prose + "</article>",
			"<main>" + prose + "</main><aside>" + strings.Repeat(teaser, 9) + "<input type=password></aside>",
			article + "<p>A short notice.",
			"<p>" + strings.Repeat("渡し船は正午に出る。", 9),
		},
		page.KindListing: {
			menu + "<main><h1>Tag: ferry</h1>" + teaser + "</main>",
			"<meta property=og:type content=article>" + article + prose + strings.Repeat(teaser, 10),
			`<script type="application/ld+json">{"@type":"CollectionPage"}</script>` + prose,
			"<meta name=robots content=noindex>" + strings.Repeat(teaser, 3),
			"<h1>Index</h1>" + strings.Repeat("<li><a href=/story>A story</a>", 9),
		},
		page.KindUtility: {
			"<title>Datenschutz – Courier</title>" + prose,
			"<title>Courier | Terms of use</title><meta property=og:type content=article>" + prose,
			"<meta name=robots content=noindex>" + prose,
			menu + "<main><input type=password><a href=/a>a</a><a href=/b>b</a><a href=/c>c</a></main>",
			`<div itemtype="https://schema.org/ContactPage">` + prose,
			menu + "<main>Thank you.</main>",
		},
	} {
		for i, html := range pages {
			if got := Of(scan(html)); got != want {
				t.Errorf("%s number %d is taken for %s", want, i, got)
			}
		}
	}
}

func TestCategories(t *testing.T) {
	const trail = `{"@type":"BreadcrumbList","itemListElement":[{"name":"Home"},{"name":"Caf\u00e9s"},{"name":"A story"}]}`
	for html, want := range map[string]string{
		`<meta property="article:section" content="Sport">`:                                       "Sport",
		`<nav><a rel=category href=/n>News</a></nav><main><a rel="category tag" href=/a>Arts</a>`: "Arts",
		`<ol class=breadcrumb><li><a href=/>Home</a><li><a href=/f>Food</a></ol>`:                 "Food",
		`<script type="application/ld+json">` + trail + `</script>`:                               "Cafés",
		`<ol class=breadcrumb><li><a href=/>Home</a></ol>`:                                        "",
	} {
		if _, doc := scan(html); Category(doc) != want {
			t.Errorf("%s: category %q, want %q", html, Category(doc), want)
		}
	}
}

// All but a few of these pages are articles or recipes.
func TestPublicArticlesAreContent(t *testing.T) {
	names, err := filepath.Glob(testenv.Data(t, "ads/*/*.html"))
	testenv.Check(t, err)
	testenv.FoundCases(t, len(names), 63)
	content := 0
	for _, name := range names {
		body, err := os.ReadFile(name)
		testenv.Check(t, err)
		html, _ := htmlscan.Decode(body, "")
		p, doc := scan(html)
		p.Noindex = htmlscan.HasWord(doc.Robots, "noindex")
		if Of(p, doc) == page.KindContent {
			content++
		}
	}
	if t.Logf("%d of %d are content", content, len(names)); 10*content < 9*len(names) {
		t.Error("that is under 90%")
	}
}
