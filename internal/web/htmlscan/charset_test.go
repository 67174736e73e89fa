package htmlscan

import (
	"os"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestEncodingFollowsHTMLsOrder(t *testing.T) {
	for _, c := range [][3]string{
		{"\xef\xbb\xbf<meta charset=koi8-r>", "text/html; charset=windows-1251", "utf-8"},
		{"<meta charset=koi8-r>", `text/html; Charset="Windows-1251"`, "windows-1251"},
		{"<!-- <meta charset=gbk> --><meta charset=nonsense><meta charset=sjis>", "text/html; charset=nonsense", "shift_jis"},
		{`<meta content="text/html; charset=latin2" http-equiv="Content-Type">`, "", "iso-8859-2"},
		{"<meta charset=utf-16>", "", "utf-8"},
		{"<?xml version='1.0' encoding='koi8-r'?>", "application/xhtml+xml", "koi8-r"},
		{"café", "", "utf-8"},
		{"caf\xe9", "", "windows-1252"},
	} {
		if got := EncodingOf(c[0], c[1]); got != c[2] {
			t.Errorf("%q with %q is %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestPublicEncodingCases(t *testing.T) {
	passed := 0
	for _, name := range []string{"tests1.dat", "tests2.dat"} {
		data, err := os.ReadFile(testenv.Data(t, "encoding/"+name))
		testenv.Check(t, err)
		for _, c := range strings.Split(string(data), "#data\n")[1:] {
			page, want, _ := strings.Cut(c, "\n#encoding\n")
			if got := EncodingOf(page, "text/html"); strings.EqualFold(got, strings.TrimSpace(want)) {
				passed++
			} else {
				t.Errorf("%.200q is %s, want %s", page, got, want)
			}
		}
	}
	testenv.FoundCases(t, passed, 81)
}
