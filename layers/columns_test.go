package layers

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
)

// triangle is the graph that most tables here hold. Read the wrong way round, it is another one.
const triangle = "ann/2>bob,cy bob/1>cy cy/0>"

func TestColumnsAreChosenByNamesAndCells(t *testing.T) {
	table := func(header, row string) string {
		text := header + "\n"
		for i, link := range [][2]string{{"ann", "bob"}, {"ann", "cy"}, {"bob", "cy"}} {
			text += strings.NewReplacer("$from", link[0], "$to", link[1], "$0", strconv.Itoa(i), "$1", strconv.Itoa(i+1)).Replace(row) + "\n"
		}
		return text
	}
	for _, c := range []struct{ header, row, note string }{
		{"target_user,source_user", "$to,$from", ""},
		{"TargetAccount\tSourceAccount", "$to\t$from", ""},
		{"cited,citing", "$to,$from", ""},
		{"followee follower", "$to $from", ""},
		{"page,linked from", "$to,$from", "heading"},
		{"paper;cited by", "$to;$from", "heading"},
		{"url,referrer", "$to,$from", "heading"},
		{"Destino;Origen", "$to;$from", ""},
		{"Cible,Source", "$to,$from", ""},
		{"target_airport,source_airport,km", "$to,$from,12", "--weighted"},
		{"user,friend", "$from,$to", "which way"},
		{"wer,wen,wann", "$from,$to,2026-01-0$1", "which way"},
		{",wer,wen", "$0,$from,$to", "which way"},
		{"id,wer,wen", "$1,$from,$to", "which way"},
		{",0,1", "$0,$from,$to", "heading"},
		{"0,1", "$from,$to", "heading"},
		{",target,source", "$0,$to,$from", ""},
		{`"to" "from"`, `"$1" "$to" "$from"`, ""},
		{"", "$0,$from,$to", `column "2" to column "3"`},
		{"", "2026-01-0$1,$from,$to", `column "2" to column "3"`},
		{"", "0.5 $from $to", `column "2" to column "3"`},
		{"", "$from knows $to", `column "1" to column "3"`},
		{"", "$from $to friend", "extra columns"},
		{"# to from weight", "$to $from 2", "--weighted"},
		{"tag,source,target", "#$1,$from,$to", ""},
		{"| source | target |\n|---|---|", "| $from | $to |", ""},
		{" source | target \n--------+--------", " $from | $to", ""},
		{"3", "$from $to", "heading"},
	} {
		text := table(c.header, c.row)
		if got, notes := read(t, text, ""); got != triangle || !strings.Contains(notes, c.note) {
			t.Errorf("%q\n gave %s with notes %q", text, got, notes)
		}
	}
}

func TestAddressesOutweighTitles(t *testing.T) {
	for _, text := range []string{
		"Source title,Source URL,Target title,Target URL\nHome,/,Home,/a\nHome,/a,Home,/b",
		"Target URL,Source,URL\n/a,newsletter,/\n/b,newsletter,/a",
		"Home,/,/a\nHome,/a,/b",
		"Titel;Adresse;Verweis\nHome;/;/a\nHome;/a;/b",
		"/ /a\n/a /b",
	} {
		if got, _ := read(t, text, ""); got != "//1>/a /a/1>/b /b/0>" {
			t.Errorf("%q\n gave %s", text, got)
		}
	}
}

func TestALinkIsNotTakenForAHeader(t *testing.T) {
	for text, pages := range map[string]int{
		"/start /end\n/a /b": 4, "node1 node2\nnode3 node4": 4, "page1,page2\npage3,page4": 4, "start end 5\nend a 3": 3,
		"source target\ntarget a": 3, "user,friend\nfriend,cy": 3, "a b\nc d": 4, "0 1\na b": 4, "home a.html\nb.html c.html": 4,
		"Source code,Target Corporation\nCompiler,Linker": 4, "1 7 3\n2 8 1\n3 7 2\n1 8 5": 5, "ann 7 likes\nbob 7 likes": 3,
		"u0,p0,F,F\nu1,p1,M,F\nu2,p2,F,M": 6, "source,target,found_on\n/a,b.html,/map\n/b,c.html,/map": 4, "source,target,redirected_to\n/a,b,/x\n/b,c,/x": 4,
		"1,2.0\n2,1.0": 2, "\"V1\" \"V2\"\n\"1\" 7 8\n\"2\" 8 7": 2,
		"source,target,weight\nsource,a,1\na,target,2": 3,
	} {
		if g, err := Read(strings.NewReader(text), ReadOptions{}); err != nil || g.Pages() != pages {
			t.Errorf("%q: error %v, graph %+v", text, err, g)
		}
	}
}

func TestADoubtIsNamedWithItsRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"3 3\n0 1\n1 2\n2 0":                   "may be a size line",
		"3 3 4\n1 2 1\n2 3 1\n3 1 1\n1 3 1":    "may be a size line",
		"wer,wen\nann,bob\nbob,ann":            "may be a header, as no other line names its source: if so, put a # before it, or give its names to --source-column",
		"a,b\n#tides,#moon":                    "put quotes",
		"0,1\n5,6\n6,7":                        "may be a header",
		"0 5 6\n1 6 7\n2 7 5\n3 5 7":           "if it is an index, give --source-column 2",
		"0 2 1\n3 0 1\n1 1 0":                  "--input-format matrix",
		"a b {'weight': 2}":                    "--weighted",
		"digraph { a -> b [weight=2] }":        "--weighted",
		"graph [ edge [ source 1 target 2 ] ]": "both ways",
	} {
		if _, notes := read(t, text, ""); !strings.Contains(notes, want) {
			t.Errorf("%q has the notes %q", text, notes)
		}
	}
	for _, text := range []string{"x,y,z\n1,2,3\n4,5,6", "a,b,c\n/1,/2,/3\n/4,/5,/6"} {
		if _, err := Read(strings.NewReader(text), ReadOptions{}); !strings.Contains(fmt.Sprint(err), "--source-column and --target-column") {
			t.Errorf("%q: error %v", text, err)
		}
	}
}

func TestColumnsCanBeGiven(t *testing.T) {
	for _, c := range []struct{ text, source, target, want string }{
		{"wer,wen\nann,bob", "WEN", "wer", "ann/0> bob/1>ann"},
		{"wer,wen\nann,bob", "", "wer", "ann/0> bob/1>ann"},
		{"source,target\nann,bob", "target", "", "ann/0> bob/1>ann"},
		{"My links\nx,y,z\n1,2,3", "z", "x", "1/0> 3/1>1"},
		{"0 1 1\n0 0 1\n1 0 0", "1", "3", "0/1>1 1/1>0"},
		{"a,b\n1,2", "a", "c", `no column is named "c"`},
		{"1 2", "a", "", "no header was found"},
		{"1 2", "1", "1", "same column"},
		{"digraph { a -> b }", "a", "b", "no columns"},
	} {
		g, err := Read(strings.NewReader(c.text), ReadOptions{SourceColumn: c.source, TargetColumn: c.target})
		if err != nil && !strings.Contains(err.Error(), c.want) || err == nil && describe(g) != c.want {
			t.Errorf("%+v: error %v, graph %+v", c, err, g)
		}
	}
}

func TestTwoSpellingsOfANameAreOnePage(t *testing.T) {
	if got, _ := read(t, "cafe\u0301 b\nb caf\u00e9\nb cafe\u0301", ""); got != "b/1>café café/1>b" {
		t.Error(got)
	}
}

// endless is a file that goes on with one letter for ever.
type endless struct{ taken int }

func (e *endless) Read(p []byte) (int, error) {
	e.taken += len(p)
	return copy(p, bytes.Repeat([]byte{'x'}, len(p))), nil
}

func TestAnOverlongLineIsRefusedByItsNumber(t *testing.T) {
	for _, before := range []int{2, 500} {
		line := new(endless)
		_, err := Read(io.MultiReader(strings.NewReader(strings.Repeat("a b\r\n", before)), line), ReadOptions{})
		want := fmt.Sprintf("line %d: it is longer than the limit of 64 MiB", before+1)
		if !strings.HasPrefix(fmt.Sprint(err), want) || line.taken > 65<<20 {
			t.Errorf("error %v after %d bytes", err, line.taken)
		}
	}
	_, err := Read(iotest.OneByteReader(strings.NewReader("a b\r\nb c\r\n\r\nd\r\n")), ReadOptions{})
	if !strings.HasPrefix(fmt.Sprint(err), "line 4") {
		t.Errorf("a file that arrives byte by byte: error %v", err)
	}
}
