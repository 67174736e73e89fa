package graphfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"
)

func (d *document) readDOT(text string) error {
	file, err := dot.ParseString(text + "\n") // A comment on the last line needs its end.
	if err != nil {
		return fmt.Errorf("it is not valid DOT: %w", err)
	}
	if len(file.Graphs) > 1 {
		return errSeveralGraphs
	}
	graph := file.Graphs[0]
	_, err = d.readStatements(graph.Stmts, dotDefaults{isDirected: graph.Directed})
	return err
}

// dotDefaults are what holds for the edges of a graph or a subgraph.
type dotDefaults struct {
	isDirected bool
	weight     string
	// arrows is DOT's dir. An edge with both, or with none, is a link both ways.
	arrows string
}

func (d *document) withAttributes(edges dotDefaults, attributes []*ast.Attr) dotDefaults {
	edges.weight = cmp.Or(dotAttribute(attributes, d.weights.name), edges.weight)
	edges.arrows = cmp.Or(dotAttribute(attributes, "dir"), edges.arrows)
	return edges
}

// readStatements returns the ids of the nodes that they name.
func (d *document) readStatements(statements []ast.Stmt, edges dotDefaults) (ids []string, err error) {
	for _, statement := range statements {
		var named []string
		switch s := statement.(type) {
		case *ast.NodeStmt:
			named = []string{dotText(s.Node.ID)}
			err = d.node(named[0], dotLabel(s.Attrs))
		case *ast.EdgeStmt:
			named, err = d.readChain(s, edges)
		case *ast.Subgraph:
			named, err = d.readStatements(s.Stmts, edges)
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				edges = d.withAttributes(edges, s.Attrs)
			}
		}
		if err != nil {
			return nil, err
		}
		ids = append(ids, named...)
	}
	return ids, nil
}

// readChain reads a statement such as "a -> b -> {c d}".
func (d *document) readChain(statement *ast.EdgeStmt, edges dotDefaults) (ids []string, err error) {
	own := d.withAttributes(edges, statement.Attrs)
	isDirected := own.isDirected && own.arrows != "both" && own.arrows != "none"
	sources, err := d.readVertex(statement.From, edges)
	ids = slices.Clone(sources)
	for step := statement.To; step != nil && err == nil; step = step.To {
		var targets []string
		targets, err = d.readVertex(step.Vertex, edges)
		for _, from := range sources {
			for _, to := range targets {
				err = cmp.Or(err, d.edge(from, to, own.weight, isDirected))
			}
		}
		ids = append(ids, targets...)
		sources = targets
	}
	return ids, err
}

func (d *document) readVertex(vertex ast.Vertex, edges dotDefaults) ([]string, error) {
	if subgraph, isSubgraph := vertex.(*ast.Subgraph); isSubgraph {
		ids, err := d.readStatements(subgraph.Stmts, edges)
		return slices.Compact(slices.Sorted(slices.Values(ids))), err
	}
	id := dotText(vertex.(*ast.Node).ID)
	return []string{id}, d.node(id, "")
}

func dotAttribute(attributes []*ast.Attr, name string) (value string) {
	for _, attribute := range attributes {
		if dotText(attribute.Key) == name {
			value = dotText(attribute.Val)
		}
	}
	return value
}

// dotLabel passes over \N, which stands for the node's id.
func dotLabel(attributes []*ast.Attr) string {
	isID := func(a *ast.Attr) bool { return a.Val == `"\N"` }
	return cmp.Or(dotAttribute(attributes, "name"), dotAttribute(slices.DeleteFunc(slices.Clone(attributes), isID), "label"))
}

var dotUnescaper = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n", "\\\n", "")

func dotText(id string) string {
	switch {
	case strings.HasPrefix(id, `"`):
		return dotUnescaper.Replace(id[1 : len(id)-1])
	case strings.HasPrefix(id, "<"):
		return id[1 : len(id)-1]
	}
	return id
}
