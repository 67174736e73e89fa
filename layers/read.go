package layers

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/text/textfile"
)

// Format is a kind of graph file.
type Format string

// The formats. [Read] recognises the others that it takes by their content.
const (
	Edges     Format = "edges"     // a link a line, parted by tabs; also read with other delimiters
	CSV       Format = "csv"       // the same with commas
	Adjacency Format = "adjacency" // a page and its targets on each line; read only
	GraphML   Format = "graphml"   // written only
	DOT       Format = "dot"       // written only
	CSR       Format = "csr"       // binary, and mapped into memory by [Open]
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
	// Format is needed only for an adjacency list that no file name marks as one.
	Format Format
	// Nofollow applies to Screaming Frog exports.
	Nofollow page.Nofollow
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
	if o.Format == "" {
		o.Format = FormatOf(path)
	}
	var g *Graph
	if isCSR(file) {
		g, err = mapCSR(file)
	} else {
		g, err = Read(file, o)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return g, nil
}

// Read reads an edge list, an adjacency list, a Matrix Market file, a list of
// pairs such as "(A, B) (B, C)", a Screaming Frog link export or a CSR file.
// Self-links stay, and a repeated link counts once.
func Read(r io.Reader, o ReadOptions) (*Graph, error) {
	o.Weighted = o.Weighted || o.WeightColumn != ""
	buffered, err := textfile.Unzip(r)
	if err != nil {
		return nil, err
	}
	if head, _ := buffered.Peek(len(csrMagic)); string(head) == csrMagic {
		return readCSR(buffered)
	}
	lines, err := textfile.NewLines(buffered)
	if err != nil {
		return nil, err
	}
	g, err := readerFor(lines, o.Format)(lines, o)
	switch {
	case lines.Err() != nil:
		return nil, lines.Err()
	case err != nil:
		return nil, err
	case o.Weighted && g.Weights == nil:
		return nil, errors.New("this kind of file holds no weights: leave out --weighted, or give an edge list")
	case g.Pages() == 0:
		return nil, errors.New("it names no pages: give a link a line, such as \"A B\"")
	case o.MaxPages > 0 && g.Pages() > o.MaxPages:
		return nil, fmt.Errorf("it has more than %d pages", o.MaxPages)
	case lines.Legacy > 0:
		o.notef("%s", textfile.LegacyNote(lines.Legacy))
	}
	return g, nil
}

var isDrawing = regexp.MustCompile(`(?i)^(<\?xml|<!doctype|<html|<graphml|(strict )?(di)?graph\b.*\{|[{\[]\s*($|["{\[]))`)

func readerFor(lines *textfile.Lines, format Format) func(*textfile.Lines, ReadOptions) (*Graph, error) {
	var data []string
	for _, line := range lines.Peek(200) {
		if text := textfile.Trim(line.Text); len(data) == 0 && strings.HasPrefix(strings.ToLower(text), matrixMarketBanner) {
			return readMatrixMarket
		} else if !textfile.IsComment(text) {
			data = append(data, text)
		}
	}
	switch {
	case len(data) == 0:
		return readEdges
	case isDrawing.MatchString(data[0]):
		return func(*textfile.Lines, ReadOptions) (*Graph, error) {
			return nil, errors.New("it looks like XML, JSON or DOT, which cannot be read: give an edge list")
		}
	case looksLikePairs(data):
		return readPairs
	case format == Adjacency || format == "" && looksLikeAdjacency(data):
		return readAdjacency
	}
	return readEdges
}
