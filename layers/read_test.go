package layers

import (
	"bytes"
	"compress/gzip"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/solver"
)

func read(t *testing.T, text string, format Format) (graph, notes string) {
	t.Helper()
	g, err := Read(strings.NewReader(text), ReadOptions{Format: format, Note: func(note string) { notes += note }})
	if err != nil {
		t.Errorf("%q: %v", text, err)
		return "", ""
	}
	return describe(g), notes
}

func encoded(e encoding.Encoding, text string) string {
	out, _ := e.NewEncoder().String(text)
	return out
}

func zipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func TestEveryWayOfSavingGivesTheSameGraph(t *testing.T) {
	const clean, want = "source,target\ncafé,b\nb,café\nb,b\nb,c\nb,c\n", "b/3>b,c,café c/0> café/1>b"
	for _, text := range []string{
		clean, "\ufeff" + clean, zipped(clean), zipped(zipped(clean)), clean + clean, strings.TrimSpace(clean),
		encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean), encoded(charmap.Windows1252, clean),
		strings.ReplaceAll(clean, "\n", "\r"), strings.ReplaceAll(clean, "\n", "\r\n\r\n"), strings.ReplaceAll(clean, "\n", ",,\n,,,\n"),
		strings.ReplaceAll(clean, ",", ";"), strings.ReplaceAll(clean, ",", "\t"), strings.ReplaceAll(clean, ",", "  "),
		strings.ReplaceAll(clean, ",", " ,\u00a0"), "sep=|\n" + strings.ReplaceAll(clean, ",", "|"),
		"My links\n\n" + clean, "Exported,2026-01-01\nAll links, by page\n" + clean, "My links\n" + strings.ReplaceAll(clean, ",", " "),
		"weight;To URL;From URL\n0,5;b;café\n1,5;café;b\n1,0;b;b\n2,0;c;b\n",
		"\"Target\", \"Source\",note\nb,café,\"two\nlines, \"\"quoted\"\"\"\ncafé,b\nb,b\nc,b\n",
		"# Directed graph: \"x\n# FromNodeId\tToNodeId\ncafé\tb\nb café\nb\tb\nb\tc\n",
		"café -> b\nb -> café\nb -> b\nb -> c\n", "café: b\nb: café b c\nc:\n", "café: b; b: café, b, c",
		"3\n(café, b) (b, café)\n(b,b), (b, c)", "3 (café, b) (b, café) (b, b) (b, c)",
	} {
		if got, _ := read(t, text, ""); got != want {
			t.Errorf("%q\n gave %s", text, got)
		}
	}
}

func TestFormatsAndNotes(t *testing.T) {
	const banner = "%%MatrixMarket matrix "
	for _, c := range []struct {
		text       string
		format     Format
		want, note string
	}{
		{"1 2 3\n2 1\n4\n", Adjacency, "1/2>2,3 2/1>1 3/0> 4/0>", ""},
		{"1 2 0.5\n2 1 7\n", "", "1/1>2 2/1>1", "extra columns"},
		{"1 2 0,5\n2 1 0,5\n", "", "1/1>2 2/1>1", "extra columns"},
		{"/a /b;x,y\n/b;x,y /a\n", "", "/a/1>/b;x,y /b;x,y/1>/a", ""},
		{"u,v\n1,2\n", "", "1/1>2 2/0>", "heading"},
		{"Links of the site\n1 2\n", "", "1/1>2 2/0>", "heading"},
		{"start end\nend a\n", "", "a/0> end/1>a start/1>end", ""},
		{"New York\tSan José\n", "", "New York/1>San José San José/0>", ""},
		{"01 1\n%C3%85 1\n", "", "%C3%85/1>1 01/1>1 1/0>", "whole numbers"},
		{",1,,2\n,2,,1\n", "", "1/1>2 2/1>1", ""},
		{"1 2\n2 NaN\n", "", "1/1>2 2/1>NaN NaN/0>", "NaN"},
		{"5\n(A, B)", "", "A/1>B B/0>", "declares 5"},
		{banner + "coordinate pattern general\n% note\n3 3 2\n1 2\n2 2\n", "", "1/1>2 2/1>2 3/0>", ""},
		{banner + "coordinate real symmetric\n3 3 2\n2 1 2.5\n3 1 0\n", "", "1/1>2 2/1>1 3/0>", "values are ignored"},
		{banner + "array integer general\n2 2\n0\n0\n1\n0\n", "", "1/1>2 2/0>", ""},
	} {
		got, notes := read(t, c.text, c.format)
		if got != c.want || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%q\n gave %s with notes %q", c.text, got, notes)
		}
	}
}

func TestABadLineIsNamed(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate pattern general\n"
	for text, want := range map[string]string{
		"": "no pages", "# only a comment\n": "no pages", "source,target\n": "no pages",
		"a b\r\n\r\nc\r\n": "line 3", "a,b\n,c\n": "line 2", "a\nb,c\nc,d\n": "line 1", "a,b\n\"c,d\ne,f\n": "line 2: a quotation",
		"a b\nc\x00\x01 d\n": "line 2", "2\n(A, B) (B C)": "line 2", "w,u,v\n1,2,3\n": "line 1",
		banner + "2 3 0\n": "square", banner + "2 2 1\n1 3\n": "line 3", banner + "2 2 2\n1 2\n": "cut short",
		banner + "99999999999 99999999999 0\n": "memory", zipped(strings.Repeat("a b\n", 99))[:30]: "cut short",
		"PK\x03\x04": "zip", "digraph g {\n a -> \n}": "DOT", "<?xml version='1.0'?>": "XML",
	} {
		if _, err := Read(strings.NewReader(text), ReadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

func TestScreamingFrogGoesThroughTheLinkModel(t *testing.T) {
	export := strings.ReplaceAll(`"All Outlinks"
Type,Source,Destination,Anchor,Status Code,Status,Follow,Target
Hyperlink,@/,@/#top,,200,OK,true,
Hyperlink,@/,@/a,"Two
lines",200,OK,false,_blank
Hyperlink,@/,@/a?utm_source=x,,200,OK,true,
Image,@/,@/logo.png,,200,OK,true,
Hyperlink,@/,https://other.example/,,200,OK,true,
Hyperlink,@/,@/old,,301,Moved,true,
HTTP Redirect,@/old,@/a,,200,OK,true,
Hyperlink,@/a,@/gone,,404,Not Found,TRUE,
Hyperlink,@/a,@/login,,200,OK,FALSE,
Hyperlink,@/a,@/private,,0,Blocked by robots.txt,true,
Hyperlink,@/a,@/moved,,302,Found,true,
Hyperlink,https://other.example/,@/,,200,OK,true,
`, "@", "https://site.example")
	got, notes := read(t, export, "")
	if got = strings.ReplaceAll(got, "https://site.example", ""); got != "//2>/a,/a /a/4>/gone /gone/0>" || !strings.Contains(notes, "1 URLs redirect") {
		t.Errorf("graph %s, notes %q", got, notes)
	}
}

func sampleGraph() *Graph {
	g := solver.NewGraph(3, []solver.Link{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 0}, {From: 2, To: 2}})
	return &Graph{Graph: g, Names: []string{`#a "b"`, "c, d & <e>", "é"}}
}

func written(t *testing.T, g *Graph, format Format) string {
	t.Helper()
	var out strings.Builder
	testenv.Check(t, g.Write(&out, format, []float64{0.5, 0.25, 0.25}))
	return out.String()
}

func TestWrittenFilesReadBack(t *testing.T) {
	for _, format := range []Format{Edges, CSV, CSR} {
		if got, _ := read(t, written(t, sampleGraph(), format), ""); got != describe(sampleGraph()) {
			t.Errorf("%s came back as %s", format, got)
		}
	}
	for format, want := range map[Format][]string{
		GraphML: {`<data key="label">c, d &amp; &lt;e&gt;</data><data key="rank">0.25</data>`, `<edge source="n2" target="n0"/>`},
		DOT:     {`0 [label="#a \"b\"", pagerank="0.5"];`, "2 -> 0;"},
	} {
		if text := written(t, sampleGraph(), format); !strings.Contains(text, want[0]) || !strings.Contains(text, want[1]) {
			t.Errorf("%s:\n%s", format, text)
		}
	}
}

func TestACSRFileIsMappedWholeOrRefused(t *testing.T) {
	want, path := sampleGraph(), filepath.Join(t.TempDir(), "graph.bin")
	want.Shares[0] = 5 // lost shares
	data := []byte(written(t, want, CSR))
	testenv.Check(t, os.WriteFile(path, data, 0o600))
	got, err := Open(path, ReadOptions{})
	testenv.Check(t, err)
	if got.unmap == nil || !reflect.DeepEqual(got.Graph, want.Graph) || !slices.Equal(got.Names, want.Names) {
		t.Errorf("read %+v", got)
	}
	testenv.Check(t, got.Close())
	for at := 12; at < len(data); at++ {
		damaged := slices.Clone(data)
		damaged[at]++
		for _, bad := range [][]byte{damaged, data[:at]} {
			if _, err := viewCSR(bad); err == nil {
				t.Fatalf("damage at byte %d went unseen", at)
			}
		}
	}
}

var largeNumber = regexp.MustCompile(`\d{5}`)

func FuzzRead(f *testing.F) {
	for _, text := range []string{
		"a b\n", "source;target\n\"a\";b", "A: B", "2 (A, B)", "%%MatrixMarket array symmetric\n2 2\n1\n0\n1",
		"Type,Source,Destination,Follow\nHREF,http://a.example/,http://a.example/b,true",
		"*Vertices 2\n1 \"a\"\n*Arcs\n1 2\n*Matrix\n0 1", "graph [ node [ id 1 label \"a\" ] edge [ source 1 target 1 ] ]", "digraph { a -> {b \"c\"} [weight=2] }",
		"<graphml><graph><node id='a'><data key='k'>x</data></node><edge source='a' target='a'/></graph></graphml>",
		",a,b\na,0,1\nb,1,0", "a b {'weight': 1}", "\"x\" \"y\"\n\"1\" a b\n\"2\" b a", ",url,link,nofollow\n0,http://a.example/,http://a.example/b,1",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if largeNumber.MatchString(text) || len(text) > 200 {
			t.Skip("it could declare a graph that takes long to build")
		}
		if g, err := Read(strings.NewReader(text), ReadOptions{Weighted: len(text)%2 == 1}); err == nil && (len(g.Names) != g.Pages() || !hasSharesForItsLinks(g.Graph)) {
			t.Errorf("an unsound graph: %+v", g)
		}
	})
}

func openPublic(t *testing.T, name string) *Graph {
	t.Helper()
	g, err := Open(testenv.Data(t, name), ReadOptions{})
	testenv.Check(t, err)
	return g
}

func TestPublicGraphalyticsRanks(t *testing.T) {
	g := openPublic(t, "graphs/graphalytics.adj")
	expected, err := os.ReadFile(testenv.Data(t, "graphs/graphalytics.expected"))
	testenv.Check(t, err)
	testenv.FoundCases(t, len(strings.Fields(string(expected)))/2, max(1, g.Pages()))
	for _, method := range solver.Methods() {
		o := solver.DefaultOptions()
		o.Method, o.Tolerance = method, 1e-13
		result, err := solver.Solve(t.Context(), g.Graph, o)
		testenv.Check(t, err)
		for pair := range slices.Chunk(strings.Fields(string(expected)), 2) {
			want, _ := strconv.ParseFloat(pair[1], 64)
			if got := result.Ranks[slices.Index(g.Names, pair[0])]; math.Abs(got-want) > 1e-12 {
				t.Errorf("%s: page %s has %v, want %v", method, pair[0], got, want)
			}
		}
	}
}

func TestPublicScreamingFrogExports(t *testing.T) {
	for name, pages := range map[string]int{"all_inlinks-2025.csv": 49, "all_outlinks-2017.csv": 143} {
		if g := openPublic(t, "screaming-frog/"+name); g.Pages() != pages {
			t.Errorf("%s has %d pages, want %d", name, g.Pages(), pages)
		}
	}
}
