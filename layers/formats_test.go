package layers

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/solver"
)

const (
	graphMLStart = `<?xml version="1.0" encoding="ISO-8859-1"?><!-- made by hand --><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
		<key id="d0" for="node" attr.name="name"/><key id="d1" for="edge" attr.name="weight"><default>1</default></key>`
	gmlNodes = `node [ id 0 label "ann" graphics [ x 1.5 label "[" ] ] node [ id 1 label "bob" ] node [ label "c&#121;" id 2 ]`
)

// weighedTriangles all have the links ann → bob of weight 3, ann → cy and bob → cy.
var weighedTriangles = map[string]string{
	"ann bob {'weight': 3, 'color': 'red, dark'}\nann cy {'color': 'red'}\n# note\nbob cy {}":                                                                "networkx",
	"ann,bob,{'a': {'b': 1}, 'weight': np.float64(3.0)}\nann,cy,{'weight': 1}\nbob,cy,{'weight': 2}":                                                         "networkx",
	"% note\n*Network t\n*Vertices 3\n1 \"ann\" 0.1 0.2\n2 bob\n3 \"cy\" ic Red\n*Arcs\n1 2 3\n1 3 c Blue\n*Arcslist\n2 3\n*Edges":                           "pajek",
	"*vertices 3\n1 ann\n2 bob\n3 cy\n*matrix\n0 3 1\n0 0 1\n0 0 0\n*Partition p\n*Vertices 3\n1\n1\n2":                                                      "pajek",
	"Creator \"me\"\n# note\ngraph\n[\n" + gmlNodes + " edge [ source 0 target 1 value 3 ] edge [source 0 target 2] edge [ source 1 target 2 ] directed 1 ]": "gml",
	graphMLStart + `<graph edgedefault="directed"><node id="n0"><data key="d0">ann</data></node><edge source="n0" target="n1"><data key="d1">3</data></edge>
		<node id="n1"><data key="d0">bob</data></node><node id="n2"><data key="d0">cy</data></node>
		<edge source="n0" target="n2"/><edge source="n1" target="n2"/></graph></graphml>`: "graphml",
	"/* note */ strict digraph \"my graph\"\n{ node [label=\"\\N\"]; ann [label=Ann]; ann -> bob:n [weight=3]\n subgraph s { {ann \"bob\"} -> cy } } // end": "dot",
	"digraph{0[label=ann];1[label=bob];2[label=\"cy\"];0->2;edge[weight=\"3\"];0->1->2}":                                                                     "dot",
	",ann,bob,cy\nann,0,3,1\nbob,0,0,1\ncy,0,0,0":                                                 "matrix",
	"ann bob cy\nann 0 0 0\nbob 3/4 0 0\ncy 0.25 1 0":                                             "matrix",
	"% asym posweighted\n% 3 3 3\nann bob 3 1700000000\nann cy 1 1700000001\nbob cy 1 1700000002": "edges",
}

func TestEachFormatGivesItsLinksAndWeights(t *testing.T) {
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	for clean, format := range weighedTriangles {
		for _, text := range []string{clean, zipped(clean), "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"), encoded(utf16, clean)} {
			if got, _ := read(t, text, ""); got != triangle {
				t.Errorf("%q\n gave %s", text, got)
			}
		}
		g, err := Read(strings.NewReader(clean), ReadOptions{Weighted: true})
		if err != nil {
			t.Errorf("%q: %v", clean, err)
		} else if got := weightsOf(g); g.Input.Format != format || got != "annbob=0.75 anncy=0.25 bobcy=1" {
			t.Errorf("%q\n gave %s as %s", clean, got, g.Input.Format)
		}
	}
}

func TestUndirectedLinksRunBothWays(t *testing.T) {
	const want = "1/2>2,3 2/1>1 3/1>1"
	for _, text := range []string{
		"% sym unweighted\n% 2 3 3\n1 2\n1 3", "# Undirected graph: a.txt\n1 2\n3 1", "Source,Target,Type\n1,2,Undirected\n3,1,Undirected",
		"graph { 1 -- 2; 3 -- 1 }", "digraph { 1 -> {2 3} [dir=both] }", "*Vertices 3\n*Edges\n1 2\n*Edgeslist\n3 1",
		"graph [ edge [ source 1 target 2 ] edge [ source 3 target 1 ] ]",
		`<graphml><graph edgedefault="undirected"><edge source="1" target="2"/><edge source="3" target="1"/></graph></graphml>`,
		`<graphml><graph><edge source="1" target="2" directed="false"/><edge source="3" target="1"/><edge source="1" target="3"/></graph></graphml>`,
	} {
		if got, _ := read(t, text, ""); got != want {
			t.Errorf("%q\n gave %s", text, got)
		}
	}
	directed, err := Read(strings.NewReader("1 2\n3 1"), ReadOptions{})
	testenv.Check(t, err)
	for _, text := range []string{"1 2\n2 1\n3 1", "1: 2 3", "digraph { 1 -> 2; 3 -> 1 }", written(t, directed, CSR)} {
		if g, err := Read(strings.NewReader(text), ReadOptions{Undirected: true}); err != nil || describe(g) != want || !g.Input.Undirected {
			t.Errorf("%q: error %v, graph %+v", text, err, g)
		}
	}
	if got, _ := read(t, "% bip unweighted\n1 1", ""); got != "left 1/1>right 1 right 1/1>left 1" {
		t.Errorf("a bipartite graph gave %s", got)
	}
}

func TestPagesKeepTheirNames(t *testing.T) {
	for text, want := range map[string]string{
		"*Vertices 3\n1 \"New York\"\n*Arcs\n1 2":            "2/0> 3/0> New York/1>2",
		"digraph { 1 [label=same]; 2 [label=same]; 1 -> 2 }": "1/1>2 2/0>",
		"0 1 1\n0 0 1\n1 0 0":                                "1/2>2,3 2/1>3 3/1>1",
		"a,b,c\n0,1,1\n0,0,1\n1,0,0":                         "a/2>b,c b/1>c c/1>a",
		`<graphml><graph><node id="n0"><data key="d6"><y:ShapeNode><y:NodeLabel>home</y:NodeLabel></y:ShapeNode></data></node></graph></graphml>`: "home/0>",
	} {
		if got, _ := read(t, text, ""); got != want {
			t.Errorf("%q\n gave %s", text, got)
		}
	}
}

func TestADamagedGraphIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"*Vertices 2\n*Arcs\n1 3": "line 3", "*Vertices 99999999999": "memory", "*Vertices 1\n*Bows": "line 2",
		"graph [\nnode [ id 1 ]\nedge [ source 1": "line 3: the file is cut short", "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]": "lacks",
		"graph [ " + strings.Repeat("a [ ", 1000): "nested", "<graphml><graph>\n<edge source='a'/>": "line 2",
		"<graphml><graph><node id='a'/>": "EOF", "digraph { a } digraph { b }": "several", "digraph { a -> ": "DOT",
		`<?xml version="1.0"?><gexf/>`: "not GraphML", `{"nodes": []}`: "JSON", "[[0, 1], [1, 0]]": "JSON",
		"c note\np sp 2 1\na 1 2 5": "DIMACS", "a 1\nb {}\nb 0": "multiline", "page,links\nA,\"['B', 'C']\"": "explode",
		"New York Boston {}": "spaces",
		zipped("digraph { a -> b }" + strings.Repeat(" ", 99))[:40]: "cut short",
	} {
		if _, err := Read(strings.NewReader(text), ReadOptions{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.60q: error %v, want %q", text, err, want)
		}
	}
}

func TestWhateverIsWrittenReadsBackToTheSameNames(t *testing.T) {
	parts := strings.Split(`source|target|weight|'|''|@|=|-|+|#|%|//|"|,|;|\|\n|\N|(a, b)|->|{}|:|1|07|1e3|é|<|&amp;|*Vertices 3|sep=|x y|`+"\t|\n", "|")
	name := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(append(parts, "|")), 1, 3), func(parts []string) string {
		return cmp.Or(strings.ReplaceAll(strings.TrimSpace(strings.Join(parts, "")), "\n\t\n", ""), "a")
	})
	rapid.Check(t, func(draw *rapid.T) {
		names := rapid.SliceOfNDistinct(name, 1, 4, rapid.ID).Draw(draw, "names")
		var links []solver.Link
		for page := range int32(len(names)) {
			links = append(links, solver.Link{From: page, To: rapid.Int32Range(0, int32(len(names)-1)).Draw(draw, "target")})
		}
		g := &Graph{Graph: solver.NewGraph(len(names), links), Names: names}
		for _, format := range []Format{Edges, CSV, GraphML, DOT, CSR} {
			var file strings.Builder
			testenv.Check(t, g.Write(&file, format, nil))
			back, err := Read(strings.NewReader(file.String()), ReadOptions{})
			if err != nil || describe(back) != describe(g) {
				draw.Fatalf("%q: error %v, graph %+v", file.String(), err, back)
			}
		}
	})
}
