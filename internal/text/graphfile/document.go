package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

var (
	// leadingComments are those of DOT and GML, and the line with which a GML file may name its maker.
	leadingComments = regexp.MustCompile(`^(?:[\s\x{feff}]+|(?:#|//).*|/\*(?s:.*?)\*/|(?i:Creator\s+"[^"]*"|Version\s+\S+))*`)
	dotStart        = regexp.MustCompile(`(?i)^(?:strict\s+)?(?:di)?graph(?:\s+[^\s{"]+|\s*"(?:[^"\\]|\\.)*")?\s*\{`)
	gmlStart        = regexp.MustCompile(`(?i)^graph\s*\[`)
	markupStart     = regexp.MustCompile(`(?i)^<(\?xml|!doctype|!--|html|graphml|gexf)`)
	jsonStart       = regexp.MustCompile(`^[{\[]\s*($|["{]|\[\s*["{\[]|\[[^\]\n]*\], *\[)`)
)

// documentFormat returns the format of a file that is not read line by line, or "".
func documentFormat(head string) (Format, error) {
	head = strings.ReplaceAll(head, "\r", "\n")
	head = head[len(leadingComments.FindString(head)):]
	switch {
	case dotStart.MatchString(head):
		return DOT, nil
	case gmlStart.MatchString(head):
		return GML, nil
	case markupStart.MatchString(head) && strings.Contains(head, "<graphml"):
		return GraphML, nil
	case markupStart.MatchString(head):
		return "", errors.New("it is XML or HTML, but not GraphML: save the graph as GraphML, or as an edge list")
	case jsonStart.MatchString(head):
		return "", errors.New("it looks like JSON, which cannot be read: save the graph as CSV, or as an edge list")
	}
	return "", nil
}

// document gathers the nodes and edges of GraphML, GML and DOT. Until its end, the pages are named by their ids.
type document struct {
	*reader
	weights *attribute
	labels  map[int32]string
	// isDirected is set once any edge is.
	isDirected bool
	hasEdges   bool
}

func (r *reader) readDocument(file io.Reader, format Format) error {
	text, legacy, err := textfile.ReadAll(file)
	if err != nil {
		return err
	}
	if legacy > 0 {
		r.Notef("%s", textfile.LegacyNote(legacy))
	}
	r.file.Format = format
	d := r.newDocument()
	read := map[Format]func(string) error{GraphML: d.readGraphML, GML: d.readGML, DOT: d.readDOT}[format]
	if err := read(text); err != nil {
		return err
	}
	return d.conclude()
}

func (r *reader) newDocument() *document {
	return &document{reader: r, weights: r.newAttribute("weight"), labels: map[int32]string{}}
}

func (d *document) node(id, label string) error {
	if id = textfile.Trim(id); id == "" {
		return errors.New("a node has no id")
	}
	page := d.links.Page(id)
	if label = textfile.Trim(label); label != "" {
		d.labels[page] = label
	}
	return nil
}

func (d *document) edge(from, to, weightText string, isDirected bool) error {
	from, to = textfile.Trim(from), textfile.Trim(to)
	if from == "" || to == "" {
		return errors.New("an edge lacks its source or its target")
	}
	weight, err := d.weights.read(weightText)
	if err != nil {
		return fmt.Errorf("the edge from %q to %q: %w", from, to, err)
	}
	source := d.links.Page(from)
	target := d.links.Page(to)
	d.hasEdges, d.isDirected = true, d.isDirected || isDirected
	if isDirected {
		d.links.Add(source, target, weight)
	} else {
		d.links.AddBothWays(source, target, weight)
	}
	return nil
}

// serialID is an id that only numbers its node.
var serialID = regexp.MustCompile(`^(?i:n|v|node)?_?-?[\d:n]+$`)

// conclude names the pages by their labels, unless their ids are names already.
func (d *document) conclude() error {
	d.links.Undirected = d.links.Undirected || d.hasEdges && !d.isDirected
	names := make([]string, d.links.Pages())
	for page := range int32(len(names)) {
		id := d.links.Name(page)
		if len(d.labels) == 0 || !serialID.MatchString(id) {
			return d.weights.conclude()
		}
		names[page] = cmp.Or(d.labels[page], id)
	}
	d.relabel(names)
	return d.weights.conclude()
}

func (r *reader) relabel(labels []string) {
	if !r.links.Rename(labels) {
		r.Notef("some pages have the same label, so all are named by their numbers or ids")
	}
}
