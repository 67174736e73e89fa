package layers

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/text/tabular"
	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/solver"
)

// Write writes the graph. Ranks, which may be nil, go into GraphML and DOT.
// Only CSR keeps lost shares and teleport targets, so only it always ranks the same when read back.
func (g *Graph) Write(w io.Writer, format Format, ranks []float64) error {
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	switch format {
	case Edges:
		g.writeEdges(out, "\t", tabular.Multiline)
	case CSV:
		g.writeEdges(out, ",", tabular.Guarded)
	case GraphML:
		g.writeGraphML(out, ranks)
	case DOT:
		g.writeDOT(out, ranks)
	case CSR:
		return writeCSR(w, g)
	default:
		return fmt.Errorf("a graph cannot be written as %q: use edges, csv, graphml, dot or csr", string(format))
	}
	return out.Flush()
}

// eachLink yields the links by source, each with its weight as text, or "" in an unweighted graph.
func (g *Graph) eachLink(yield func(link solver.Link, weight string) bool) {
	outward := g.Reversed()
	for from := range g.Pages() {
		for link := outward.Offsets[from]; link < outward.Offsets[from+1]; link++ {
			weight := ""
			if outward.Weights != nil {
				weight = strconv.FormatFloat(outward.Weights[link], 'g', -1, 64)
			}
			if !yield(solver.Link{From: int32(from), To: outward.Sources[link]}, weight) {
				return
			}
		}
	}
}

func (g *Graph) writeEdges(out io.Writer, delimiter string, safe func(string) string) {
	cells := make([]string, g.Pages())
	for page, name := range g.Names {
		cells[page] = safe(name)
		isInHeader := name == "source" || name == "target"
		if strings.ContainsAny(name, delimiter+"\"\t\n") || textfile.IsComment(name) || isInHeader {
			cells[page] = `"` + strings.ReplaceAll(cells[page], `"`, `""`) + `"`
		}
	}
	columns := 2
	if g.Weights != nil {
		columns++
	}
	fmt.Fprintln(out, strings.Join([]string{"source", "target", "weight"}[:columns], delimiter))
	for link, weight := range g.eachLink {
		fmt.Fprintln(out, strings.Join([]string{cells[link.From], cells[link.To], weight}[:columns], delimiter))
	}
}

func (g *Graph) writeGraphML(out io.Writer, ranks []float64) {
	fmt.Fprint(out, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="rank" for="node" attr.name="rank" attr.type="double"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
  <graph edgedefault="directed">
`)
	for page, name := range g.Names {
		fmt.Fprintf(out, `    <node id="n%d"><data key="label">`, page)
		_ = xml.EscapeText(out, []byte(tabular.Multiline(name)))
		fmt.Fprint(out, "</data>")
		if ranks != nil {
			fmt.Fprintf(out, `<data key="rank">%v</data>`, ranks[page])
		}
		fmt.Fprint(out, "</node>\n")
	}
	for link, weight := range g.eachLink {
		end := "/>"
		if weight != "" {
			end = `><data key="weight">` + weight + "</data></edge>"
		}
		fmt.Fprintf(out, "    <edge source=\"n%d\" target=\"n%d\"%s\n", link.From, link.To, end)
	}
	fmt.Fprint(out, "  </graph>\n</graphml>\n")
}

var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func (g *Graph) writeDOT(out io.Writer, ranks []float64) {
	fmt.Fprint(out, "digraph site {\n")
	for page, name := range g.Names {
		fmt.Fprintf(out, `  %d [label="%s"`, page, dotEscaper.Replace(tabular.Multiline(name)))
		if ranks != nil { // "rank" is a layout attribute of Graphviz's own.
			fmt.Fprintf(out, `, pagerank="%v"`, ranks[page])
		}
		fmt.Fprint(out, "];\n")
	}
	for link, weight := range g.eachLink {
		if weight != "" {
			weight = ` [weight="` + weight + `"]`
		}
		fmt.Fprintf(out, "  %d -> %d%s;\n", link.From, link.To, weight)
	}
	fmt.Fprint(out, "}\n")
}
