package htmlscan

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestScanFindsTheLinksThatABrowserShows(t *testing.T) {
	for html, want := range map[string]string{
		`<A HREF=a>x</A><area href='b'><frame src="c"><a name=n><iframe src=no></iframe>`:   "a b c",
		`<a href="?a=1&amp;b=2&copy=3" href=second>`:                                        "?a=1&b=2&copy=3",
		`<!-- <a href=no> --><script>"<a href=no>"</script><style><a href=no></style>`:      "",
		`<template><template></template><a href=no></template><a href=a>`:                   "a",
		`<noscript><a href=a></a></noscript><textarea><a href=no></textarea>`:               "a",
		`<meta http-equiv=Refresh content="0; URL='a'"><meta http-equiv=refresh content=5>`: "a",
		`<meta http-equiv=refresh content="1,b">`:                                           "b",
		`<svg><title/><style/></svg><p><b><a href=a></p></b><a href=b>`:                     "a b",
		`<script><!--<script></script><a href=no>--></script><a href=a>`:                    "a",
	} {
		var refs []string
		for _, link := range Scan(html, Options{}).Links {
			refs = append(refs, link.Ref)
		}
		if got := strings.Join(refs, " "); got != want {
			t.Errorf("%s: links %q, want %q", html, got, want)
		}
	}
}

func TestScanReadsTheDocument(t *testing.T) {
	got := Scan(`<svg><title>Icon</title></svg><title> A &amp;
		B </title><title>Late</title><base target=x><base href=/docs/><base href=/no/><script/>
		<link rel="Canonical" href=/c><meta name=ROBOTS content=noindex><meta name=bot content=nofollow>
		<a href=a rel=ugc> one <b>t</b>wo<br>three </a>after<a href=b><img alt="Logo"></a>`, Options{XHTML: true, Agent: "bot"})
	for i, link := range got.Links {
		got.Links[i] = Link{Ref: link.Ref, Rel: link.Rel, Text: link.Text}
	}
	want := Document{
		Title: "A & B", Base: "/docs/", Canonical: "/c", Robots: ",noindex,nofollow", HasScript: true,
		Links: []Link{{Ref: "a", Rel: "ugc", Text: "one two three"}, {Ref: "b", Text: "Logo"}},
		Text:  got.Text, Content: got.Content,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestPrintsTellWordsApartButNotNumbers(t *testing.T) {
	prints := func(html string) Prints { return Scan(html, Options{Echo: "/a/b"}).Text }
	june := prints("<h1>Events on 3 June 2026</h1><p>Request 7f3a9c for /a/b</p><img src=/t.gif?1>")
	later := prints("<h1>Events on 14 June 2027</h1><img src=/t.gif?2>")
	if !slices.Equal(june.Passages, later.Passages) || june.Whole == later.Whole {
		t.Errorf("%+v and %+v", june, later)
	}
	for _, other := range []string{"<h1>Events on 3 July 2026</h1><img src=/t.gif>", "<h1>Events on 3 June 2026</h1><img src=/2.gif>"} {
		if slices.Equal(june.Passages, prints(other).Passages) {
			t.Errorf("%s has nothing new", other)
		}
	}
}

// Each link's reference starts with c if it stands in the content, and with t if in the template.
func TestWhereLinksStand(t *testing.T) {
	prose := strings.Repeat("Some running text. ", 9)
	for name, html := range map[string]string{
		"landmarks": `<a href=t0></a><header><a href=t1></a></header><main><article><header><a href=c1></a></header>` + prose +
			`<a href=t2 rel=tag></a></article><nav><a href=t3></a></nav><a href=c2></a></main><aside><a href=t4></a></aside>`,
		"roles": `<div role=banner><div></div><a href=t1></a></div><div><a href=c1></a></div><div role=contentinfo><a href=t2></a></div>`,
		"class names": `<div class="has-sidebar"><ul id=main-menu><li><a href=t1></a></ul><div class="tag-menu"><a href=c1></a></div>` +
			`<div class="widget widget_text"><a href=t2></a></div><div id=site-footer><a href=t3></a></div></div>`,
		"a misnamed wrapper": `<div class=sidebar-left><div id=content>` + prose + `<a href=c1></a></div><a href=t1></a></div>`,
		"an unclosed div":    `<nav><div class=menu><a href=t1></a></nav><p><a href=c1></a>`,
		"no marks":           `<div><a href=t1></a></div><p><a href=c1></a>` + prose + `<a href=c2></a></p><div><a href=t2></a></div>`,
		"nothing but links":  `<a href=c1></a><div><a href=c2></a></div>`,
	} {
		for _, link := range Scan(html, Options{}).Links {
			if link.InContent != (link.Ref[0] == 'c') {
				t.Errorf("%s: %s is on the wrong side", name, link.Ref)
			}
		}
	}
}
