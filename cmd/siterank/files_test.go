package main

import (
	"archive/zip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestAFileSaysHowItWasRead(t *testing.T) {
	u := newUser(t)
	file := u.file("g.csv", "cited,citing,weight\nB,A,9\nC,A,1\nA,B,1\nA,C,1")
	o := u.run("rank", file)
	o.says(`an edge list, from column "citing" to column "cited"; unweighted`)
	wantText(t, o.stderr, "--weighted", `"citing"`)
	u.run("rank", file, "--weighted", "--format", "json").says(`"source_column": "citing"`, `"weighted": true`, "0.42216")
	u.run("rank", file, "--source-column", "cited", "--undirected").says(`from column "cited" to column "citing"; undirected`)
	if o := u.run("rank", u.file("plain.txt", "A B"), "--format", "csv"); o.stderr != "" {
		t.Errorf("a plain file drew %q", o.stderr)
	}
}

const frogExport = `Type,Source,Destination,Anchor,Status Code,Status,Follow,Link Position
Hyperlink,https://a.example/,https://a.example/gone,Old,404,Not Found,true,Footer
Hyperlink,https://a.example/,https://a.example/photo.png,Photo,200,OK,true,Footer
Hyperlink,https://a.example/,https://a.example/story,The story,200,OK,true,Content
Hyperlink,https://a.example/story,https://a.example/?from=story,Home,200,OK,true,Navigation
Hyperlink,https://a.example/?from=story,https://a.example/story,The story,200,OK,true,Content
HTML Canonical,https://a.example/?from=story,https://a.example/,,200,OK,true,Head
`

func TestAnExportKeepsItsAnchorsStatusesAndPositions(t *testing.T) {
	u := newUser(t)
	file := u.file("inlinks.csv", frogExport)
	u.run("explain", file, "/story").says("The story")
	u.run("rank", file, "--format", "json").says(`"status": 404`)
	plain := u.file("plain.txt", "/ /story\n/ /photo.png\n/story /")
	for _, source := range []string{file, plain} {
		wantText(t, u.run("whatif", source, "--boost", "/story").stderr, "no further link")
	}

	// Teleports go to / and /story alike. With t for each one's part, and the twin folded into /,
	// home = t + 0.85·story and story = t + 0.85·0.7·home.
	ranks := map[string]float64{}
	for _, p := range decode[ranked](u.run("rank", file, "--model", "reader", "--format", "json")).Pages {
		ranks[strings.TrimPrefix(p.URL, "https://a.example")] = p.Rank
	}
	wantNear(t, "story over home", ranks["/story"]/ranks["/"], (1+0.85*0.7)/(1+0.85), 1e-9)
	wantNear(t, "the twin", ranks["/?from=story"], 0, 1e-12)
	u.fails(exitUsage, []string{"rank", plain, "--model", "reader"}, "where links stand")
}

func zipOf(t *testing.T, files ...string) string {
	t.Helper()
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		w, err := archive.Create(file[0])
		testenv.Check(t, err)
		_, err = io.WriteString(w, file[1])
		testenv.Check(t, err)
	}
	testenv.Check(t, archive.Close())
	return out.String()
}

func TestAnAnalyticsExportServesAsTeleportWeights(t *testing.T) {
	u := newUser(t)
	graph := u.file("g.txt", "https://a.example/ https://a.example/b\nhttps://a.example/b https://a.example/")
	const console = "Top pages,Clicks,Impressions,CTR,Position\nhttps://a.example/old,1010,5,1%,3.5\n" +
		"https://a.example/,900,5,2%,1.5\nhttps://a.example/#top,100,5,2%,1\nhttps://a.example/b,10,5,0.5%,2\n"
	for text, column := range map[string]string{
		console: "clicks",
		zipOf(t, "Queries.csv", "Top queries,Clicks\ntides,3", "Pages.csv", console):                                                            "Clicks",
		"# ------\n# Pages\n\nPage path and screen class,Views,Users\n,\"2,020\",9\n/,\"1,000\",5\n/b,10,4\n/old,\"1,010\",1\n\nDay,Views\n1,7": "Views",
		"Titel;Seite;Aufrufe\nStart;/;1.000\nB;/b;10\nAlt;/old;1.010":                                                                           "",
		"Die häufigsten Seiten,Klicks\nhttps://a.example/,100\nhttps://a.example/b,1\nhttps://a.example/old,101":                                "",
	} {
		o := u.run("rank", graph, "--teleport", u.file("visits.csv", text), "--teleport-column", column, "--format", "json")
		wantNear(t, column, decode[ranked](o).Pages[0].Rank, 0.539738, 1e-6)
		wantText(t, o.stderr, "/old", "1, with 50.0% of the weight")
	}
	list := u.file("console.csv", console)
	u.fails(exitUsage, []string{"rank", graph, "--teleport", list}, "--teleport-column", "Clicks")
	u.fails(exitUsage, []string{"rank", graph, "--teleport", list, "--teleport-column", "Visits"}, "no column is named")
	u.fails(exitUsage, []string{"rank", u.file("other.txt", "A B"), "--teleport", list, "--teleport-column", "Clicks"}, "none of its pages")
	u.run("rank", graph, "--teleport", list, "--teleport-column", "none").says("0.50000000")
	wantText(t, u.run("rank", graph, "--teleport", "/b$").stderr, "matches 1 of the 2 pages")
}

func TestExportRefusesAFormatThatItLacks(t *testing.T) {
	u := newUser(t)
	graph := u.file("g.txt", "@a @b")
	for _, name := range []string{"g.gexf", "g.GML", "g.json.gz", "g.xlsx", "g.net", "g.tsv.zip"} {
		u.fails(exitUsage, []string{"export", graph, "-o", filepath.Join(u.folder, name)}, "cannot be written", ".graphml")
	}
	for _, name := range []string{"g.csv", "g.graphml.gz", "g.dot", "g.edges", "g"} {
		path := filepath.Join(u.folder, name)
		u.run("export", graph, "-o", path)
		u.run("rank", path, "--format", "json").says(`"url": "@b"`)
	}
}

func TestIterationsGivesTheVectorAfterSoManySteps(t *testing.T) {
	u := newUser(t)
	// Without damping this graph swings for ever: A has 2/3 after each odd step, and 1/3 after each even one.
	graph := u.file("g.txt", "A: B C; B: A; C: A")
	for steps, want := range map[int]float64{0: 1. / 3, 1: 2. / 3, 2: 1. / 3, 301: 2. / 3} {
		r := decode[ranked](u.run("rank", graph, "--damping", "1", "--iterations", strconv.Itoa(steps), "--format", "json"))
		wantNear(t, fmt.Sprint("A after ", steps), r.Pages[0].Rank, want, 1e-14)
	}
	u.run("rank", graph, "--method", "power", "--iterations", "1").says("0.61666667", "stopped after 1 iteration as asked")
	u.run("rank", graph, "--iterations", "900", "--format", "json").says(`"iterations": 900`)
	u.fails(exitUsage, []string{"rank", graph, "--iterations", "3", "--method", "krylov"}, "power")
	u.fails(exitUsage, []string{"rank", graph, "--iterations", "-1"}, "negative")
}

func TestAllAlgorithmsOfAFileArePlotted(t *testing.T) {
	u := newUser(t)
	graph, plot := u.file("g.txt", fivePagesText+" <b>"), filepath.Join(u.folder, "scores.svg")
	o := u.run("rank", graph, "--algorithm", "all", "--plot", plot, "--method", "factored")
	o.says("AUTHORITY", "INDEGREE", "factored at damping")
	wantText(t, o.stderr, "--trusted")
	picture, err := os.ReadFile(plot)
	testenv.Check(t, err)
	wantText(t, string(picture), "pagerank by page", "hub by page", "Residual by iteration", "pagerank, by power", "by HITS", "&lt;b&gt;")
	for _, flags := range [][]string{{"--iterations", "0"}, {"--trusted", "A", "--method", "krylov"}, {"--query", "A"}} {
		u.run(append([]string{"rank", graph, "--plot", filepath.Join(u.folder, "scores.png")}, flags...)...)
	}
	u.fails(exitUsage, []string{"rank", graph, "--plot", "scores.gif"}, ".svg")
}

func TestAListsIndexOrStatusIsNoWeightAndOnlyItsFirstTableCounts(t *testing.T) {
	u := newUser(t)
	graph := u.file("g.txt", "/ /a\n/a /")
	for _, list := range []string{",page\n0,/\n1,/a", "id,url\n1,/\n2,/a", "Address,Status Code\n/,200\n/a,404", "Page,Views\n/,5\n/a,5\n\nPage,Views\n/,90"} {
		o := u.run("rank", graph, "--teleport", u.file("list.csv", list))
		o.says("0.50000000")
		wantText(t, o.stderr, "note:")
	}
	export := u.file("links.csv", "from,to,nofollow\nhttp://a.example/,http://a.example/a,no\nhttp://a.example/a,http://a.example/,yes")
	wantText(t, u.run("whatif", export, "--boost", "/").stderr, "/a links to it as nofollow")
}
