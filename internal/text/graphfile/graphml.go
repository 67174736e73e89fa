package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// graphML reads the elements of a GraphML file as they come.
type graphML struct {
	*document
	decoder *xml.Decoder
	// The keys are the ids of the attributes that matter. A node's name comes before its label.
	nameKey, labelKey, weightKey, defaultWeight string
	// directed says, for each graph that is open, whether its edges are directed by default.
	directed []bool
	graphs   int
	// openNodes has the ids of the nodes that are open. A node may hold a graph.
	openNodes []string
}

type graphMLKey struct {
	ID      string `xml:"id,attr"`
	For     string `xml:"for,attr"`
	Name    string `xml:"attr.name,attr"`
	Default string `xml:"default"`
}

type graphMLData struct {
	Key  string `xml:"key,attr"`
	Text string `xml:",chardata"`
	// Shapes are where yEd keeps a label.
	Shapes []struct {
		Labels []string `xml:"NodeLabel"`
	} `xml:",any"`
}

type graphMLEdge struct {
	Source   string        `xml:"source,attr"`
	Target   string        `xml:"target,attr"`
	Directed string        `xml:"directed,attr"`
	Data     []graphMLData `xml:"data"`
}

func (d *document) readGraphML(text string) error {
	g := &graphML{document: d, decoder: xml.NewDecoder(strings.NewReader(text))}
	// The text is UTF-8 by now, whatever it declares.
	g.decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := g.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		switch element := token.(type) {
		case xml.StartElement:
			err = g.start(element)
		case xml.EndElement:
			g.end(element.Name.Local)
		}
		if _, hasLine := errors.AsType[*xml.SyntaxError](err); hasLine {
			return err
		} else if err != nil {
			line, _ := g.decoder.InputPos()
			return textfile.Line{Number: line}.Errorf("%w", err)
		}
	}
}

func attributeOf(element xml.StartElement, name string) string {
	for _, attribute := range element.Attr {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

func (g *graphML) start(element xml.StartElement) error {
	switch element.Name.Local {
	case "key":
		return g.readKey(element)
	case "graph":
		if len(g.directed) == 0 {
			g.graphs++
		}
		if g.graphs > 1 {
			return errSeveralGraphs
		}
		g.directed = append(g.directed, attributeOf(element, "edgedefault") != "undirected")
	case "node":
		g.openNodes = append(g.openNodes, attributeOf(element, "id"))
		return g.node(attributeOf(element, "id"), "")
	case "data":
		return g.readData(element)
	case "edge":
		return g.readEdge(element)
	case "hyperedge":
		return errors.New("a hyperedge joins more than two pages, and cannot be ranked")
	}
	return nil
}

var errSeveralGraphs = errors.New("it holds several graphs: save the one to rank in a file of its own")

func (g *graphML) end(name string) {
	switch name {
	case "graph":
		g.directed = g.directed[:len(g.directed)-1]
	case "node":
		g.openNodes = g.openNodes[:len(g.openNodes)-1]
	}
}

func (g *graphML) readKey(element xml.StartElement) error {
	var key graphMLKey
	err := g.decoder.DecodeElement(&key, &element)
	switch name := cmp.Or(key.Name, key.ID); {
	case key.For != "node" && key.For != "graph" && strings.EqualFold(name, g.weights.name):
		g.weightKey, g.defaultWeight = key.ID, key.Default
	case key.For == "edge" || key.For == "graph":
	case strings.EqualFold(name, "name"):
		g.nameKey = key.ID
	case strings.EqualFold(name, "label"):
		g.labelKey = key.ID
	}
	return err
}

func (g *graphML) readData(element xml.StartElement) error {
	var data graphMLData
	if err := g.decoder.DecodeElement(&data, &element); err != nil || len(g.openNodes) == 0 {
		return err
	}
	id := g.openNodes[len(g.openNodes)-1]
	switch {
	case data.Key == cmp.Or(g.nameKey, g.labelKey):
		return g.node(id, data.Text)
	case len(data.Shapes) > 0 && len(data.Shapes[0].Labels) > 0:
		return g.node(id, data.Shapes[0].Labels[0])
	}
	return nil
}

func (g *graphML) readEdge(element xml.StartElement) error {
	var edge graphMLEdge
	if err := g.decoder.DecodeElement(&edge, &element); err != nil {
		return err
	}
	isDirected := len(g.directed) == 0 || g.directed[len(g.directed)-1]
	if edge.Directed != "" {
		isDirected = edge.Directed == "true" || edge.Directed == "1"
	}
	weight := g.defaultWeight
	for _, data := range edge.Data {
		if data.Key == g.weightKey {
			weight = data.Text
		}
	}
	return g.edge(edge.Source, edge.Target, weight, isDirected)
}
