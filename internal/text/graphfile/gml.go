package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// gml reads the Graph Modelling Language: keys, each followed by a number, a string, or a list of keys in brackets.
type gml struct {
	*document
	text string
	at   int
	// edges wait for the end of the graph, as "directed 1" may stand anywhere in it.
	edges      []gmlEdge
	isDirected bool
}

type gmlEdge struct{ from, to, weight string }

func (d *document) readGML(text string) error {
	g := &gml{document: d, text: text}
	graphs := 0
	err := g.readList(0, func(key string) (bool, error) {
		if key != "graph" {
			return false, nil
		}
		graphs++
		if graphs > 1 {
			return true, errSeveralGraphs
		}
		return true, g.readGraph()
	}, nil)
	if err != nil {
		return textfile.Line{Number: 1 + strings.Count(text[:g.at], "\n")}.Errorf("%w", err)
	}
	if !g.isDirected && !d.Undirected {
		d.Notef(`it does not say "directed 1", so each edge is a link both ways`)
	}
	declared := d.links.Pages()
	for _, edge := range g.edges {
		if err := d.edge(edge.from, edge.to, edge.weight, g.isDirected); err != nil {
			return err
		}
		if declared > 0 && d.links.Pages() > declared {
			return fmt.Errorf("the edge from %q to %q names a node that the file lacks", edge.from, edge.to)
		}
	}
	return nil
}

func (g *gml) readGraph() error {
	values := map[string]string{}
	err := g.readList(1, g.readItem, values)
	g.isDirected = values["directed"] == "1"
	return err
}

// readItem reads a node or an edge.
func (g *gml) readItem(key string) (bool, error) {
	if key != "node" && key != "edge" {
		return false, nil
	}
	values := map[string]string{}
	if err := g.readList(2, nil, values); err != nil {
		return true, err
	}
	if key == "node" {
		return true, g.node(values["id"], cmp.Or(values["name"], values["label"]))
	}
	weight := values[strings.ToLower(g.weights.name)]
	if g.WeightColumn == "" {
		weight = cmp.Or(weight, values["value"])
	}
	g.edges = append(g.edges, gmlEdge{values["source"], values["target"], weight})
	return true, nil
}

// readList reads up to the bracket that closes a list, or at depth 0 to the end. It puts the plain
// values into a map, if it is given one, and skips each inner list that readInner does not take.
func (g *gml) readList(depth int, readInner func(key string) (bool, error), values map[string]string) error {
	const deepest = 100
	if depth > deepest {
		return errors.New("its lists are nested too deeply")
	}
	for {
		key := strings.ToLower(g.token())
		if key == "" && depth == 0 || key == "]" && depth > 0 {
			return nil
		}
		var err error
		switch value := g.token(); {
		case key == "" || value == "":
			return errors.New("the file is cut short, or a bracket or a quotation mark is never closed")
		case value == "]" || strings.ContainsAny(key, `[]"`):
			return fmt.Errorf("%q should be a key with a value", textfile.Line{Text: key}.Excerpt())
		case value == "[":
			err = g.readInner(depth, key, readInner)
		case values != nil:
			values[key] = html.UnescapeString(strings.Trim(value, `"`))
		}
		if err != nil {
			return err
		}
	}
}

func (g *gml) readInner(depth int, key string, take func(key string) (bool, error)) error {
	if take != nil {
		if isTaken, err := take(key); isTaken {
			return err
		}
	}
	return g.readList(depth+1, nil, nil)
}

// token returns a word, a bracket, or a string with its quotes. At the end it returns "".
func (g *gml) token() string {
	rest := strings.TrimLeftFunc(g.text[g.at:], textfile.IsSpace)
	for strings.HasPrefix(rest, "#") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeftFunc(rest, textfile.IsSpace)
	}
	length := strings.IndexAny(rest, " \t\n[]\"")
	switch {
	case length < 0:
		length = len(rest)
	case length == 0 && rest[0] == '"':
		length = 2 + strings.IndexByte(rest[1:], '"')
		if length == 1 {
			return ""
		}
	case length == 0:
		length = 1
	}
	g.at = len(g.text) - len(rest) + length
	return rest[:length]
}
