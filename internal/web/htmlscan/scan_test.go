package htmlscan

import (
	"reflect"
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
	want := Document{
		Title: "A & B", Base: "/docs/", Canonical: "/c", Robots: ",noindex,nofollow", HasScript: true,
		Links: []Link{{"a", "ugc", "one two three"}, {"b", "", "Logo"}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}
