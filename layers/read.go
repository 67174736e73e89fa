package layers

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/numeric/edgelist"
	"github.com/siterank/siterank/internal/text/graphfile"
	"github.com/siterank/siterank/internal/text/linkexport"
	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/solver"
)

// Format is a kind of graph file.
type Format string

// The formats. [Read] recognises these and others by their content.
const (
	Edges     Format = "edges"     // a link a line, parted by tabs; also read with other delimiters
	CSV       Format = "csv"       // the same with commas
	Adjacency Format = "adjacency" // a page and its targets on each line; read only
	Matrix    Format = "matrix"    // a row of numbers for each page; read only
	GraphML   Format = "graphml"
	DOT       Format = "dot"
	CSR       Format = "csr" // binary, and mapped into memory by [Open]
)

// FormatOf returns the format that a file's name implies, or "".
func FormatOf(path string) Format {
	return map[string]Format{
		".tsv": Edges, ".csv": CSV, ".adj": Adjacency, ".adjlist": Adjacency,
		".graphml": GraphML, ".dot": DOT, ".gv": DOT, ".csr": CSR,
	}[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))]
}

// ReadOptions adapt the reading of a graph file. The zero value suits most.
type ReadOptions struct {
	// Format is needed only for an adjacency list or a matrix that could be an edge list.
	Format Format
	// Nofollow applies to the exports of SEO tools.
	Nofollow page.Nofollow
	// SourceColumn and TargetColumn give the ends of a link in a table, by name or by number from 1.
	SourceColumn, TargetColumn string
	// Undirected takes each link both ways.
	Undirected bool
	// TempDir, if set, is a folder that holds the links of a large file in place of memory, until the graph is closed.
	TempDir string
	// Weighted takes each link's weight from the column named weight, or else from
	// the third. A repeated link adds up, and a weight of 0 is no link.
	Weighted bool
	// WeightColumn names another column. It implies Weighted.
	WeightColumn string
	// MaxPages, if not 0, refuses a larger graph.
	MaxPages int
	// Note, if set, is told what was ignored or assumed.
	Note func(message string)
}

func (o ReadOptions) notef(format string, args ...any) {
	if o.Note != nil {
		o.Note(fmt.Sprintf(format, args...))
	}
}

// Open reads a graph file. Close the graph when it is no longer needed.
func Open(path string, o ReadOptions) (*Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder: name a graph file in it", path)
	}
	if o.Format == "" && strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".lgl") {
		return nil, fmt.Errorf("%s: LGL files cannot be read: save the graph as an edge list", path)
	}
	if o.Format == "" {
		o.Format = FormatOf(path)
	}
	var g *Graph
	if isCSR(file) {
		g, err = o.adoptCSR(mapCSR(file))
	} else {
		g, err = Read(file, o)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return g, nil
}

// Read reads an edge list, an adjacency list, a matrix, a list of pairs such as "(A, B) (B, C)",
// Matrix Market, Pajek, GML, GraphML, DOT, CSR, or the link export of an SEO tool. A table may be
// an xlsx workbook. Self-links stay, and a repeated link counts once. [Graph.Input] says what was read.
func Read(r io.Reader, o ReadOptions) (*Graph, error) {
	buffered, err := textfile.Unzip(r)
	if err != nil {
		return nil, err
	}
	if head, _ := buffered.Peek(len(csrMagic)); string(head) == csrMagic {
		return o.adoptCSR(readCSR(buffered))
	}
	file, err := graphfile.Read(buffered, graphfile.Options{
		Options:      o.listOptions(),
		Format:       graphfile.Format(o.Format),
		SourceColumn: o.SourceColumn,
		TargetColumn: o.TargetColumn,
		WeightColumn: o.WeightColumn,
		MaxPages:     o.MaxPages,
		Notef:        o.notef,
	})
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Links.Close() }() // Its temporary file is no longer needed.
	input := &Input{
		Format:       string(file.Format),
		SourceColumn: file.SourceColumn,
		TargetColumn: file.TargetColumn,
		WeightColumn: file.WeightColumn,
	}
	if file.Export != nil {
		return o.fromExport(file.Export, input)
	}
	return o.fromList(file.Links, input)
}

func (o ReadOptions) listOptions() edgelist.Options {
	return edgelist.Options{Weighted: o.Weighted || o.WeightColumn != "", Undirected: o.Undirected, TempDir: o.TempDir}
}

func (o ReadOptions) checkSize(pages int) error {
	switch {
	case pages == 0:
		return errors.New("it names no pages: give a link a line, such as \"A B\"")
	case o.MaxPages > 0 && pages > o.MaxPages:
		return fmt.Errorf("it has more than %d pages", o.MaxPages)
	}
	return nil
}

func (o ReadOptions) fromList(list *edgelist.List, input *Input) (*Graph, error) {
	if err := o.checkSize(list.Pages()); err != nil {
		return nil, err
	}
	rows, err := list.Rows()
	if err != nil {
		return nil, err
	}
	input.Weighted, input.Undirected, input.TotalWeights = list.Weighted, list.Undirected, rows.Totals
	g := &Graph{
		Graph: &solver.Graph{Offsets: rows.Offsets, Sources: rows.Sources, Shares: rows.Shares, Weights: rows.Parts},
		Names: rows.Names,
		Input: input,
	}
	if rows.IsMapped() {
		g.unmap = rows.Close
	}
	return g, nil
}

func (o ReadOptions) fromExport(export *linkexport.Export, input *Input) (*Graph, error) {
	if open := export.Complete(o.Nofollow); open > 0 {
		o.notef("%d URLs redirect to where the export does not say, so links to them lose their share", open)
	}
	if err := o.checkSize(len(export.Site.Pages)); err != nil {
		return nil, err
	}
	g := FromSite(&export.Site, o.Nofollow)
	g.Input = input
	input.Statuses = export.Statuses
	if o.Undirected {
		return o.bothWays(g)
	}
	input.Site, input.HasPositions = &export.Site, export.HasPositions
	return g, nil
}

// adoptCSR takes the result of reading a CSR file.
func (o ReadOptions) adoptCSR(g *Graph, err error) (*Graph, error) {
	if err != nil {
		return nil, err
	}
	g.Input = &Input{Format: string(CSR), Weighted: g.Weights != nil}
	switch {
	case o.SourceColumn != "" || o.TargetColumn != "":
		err = errors.New("a CSR file has no columns to choose: leave out --source-column and --target-column")
	case o.Undirected && g.Weights != nil:
		err = errors.New("a CSR file has only parts of rank as weights, which cannot be turned round: give --undirected when you export it")
	default:
		err = o.checkSize(g.Pages())
	}
	if err != nil {
		return nil, errors.Join(err, g.Close())
	}
	if o.Undirected {
		return o.bothWays(g)
	}
	return g, nil
}

// bothWays replaces a graph by one that also has the reverse of each link.
func (o ReadOptions) bothWays(g *Graph) (*Graph, error) {
	list := edgelist.New(edgelist.Options{Undirected: true, TempDir: o.TempDir})
	defer func() { _ = errors.Join(list.Close(), g.Close()) }() // Neither is needed any more.
	numbers := make([]int32, g.Pages())
	for page, name := range g.Names {
		numbers[page] = list.Page(name)
	}
	for page, number := range numbers {
		for _, source := range g.Into(page) {
			list.Add(numbers[source], number, 1)
		}
	}
	return o.fromList(list, g.Input)
}
