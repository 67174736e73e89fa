// Package graphfile reads the links in a graph file. It finds out the format and
// the columns by itself, and says what it chose and where it is in doubt.
package graphfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/numeric/edgelist"
	"github.com/siterank/siterank/internal/numeric/sysmem"
	"github.com/siterank/siterank/internal/text/linkexport"
	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/text/workbook"
)

// Format is a kind of graph file.
type Format string

// The formats that are read. The exports of SEO tools are named by [linkexport.Tool].
const (
	Edges        Format = "edges"
	Adjacency    Format = "adjacency"
	Matrix       Format = "matrix"
	MatrixMarket Format = "matrix-market"
	Pairs        Format = "pairs"
	Networkx     Format = "networkx"
	Pajek        Format = "pajek"
	GML          Format = "gml"
	GraphML      Format = "graphml"
	DOT          Format = "dot"
)

// Options settle what a file leaves open.
type Options struct {
	edgelist.Options
	// Format chooses between Edges, Adjacency and Matrix. The others cannot be mistaken.
	Format Format
	// A column is given by its name, or by its number from 1.
	SourceColumn, TargetColumn, WeightColumn string
	// MaxPages, if not 0, refuses a file that declares more.
	MaxPages int
	Notef    func(format string, args ...any)
}

func (o Options) namesEnds() bool { return o.SourceColumn != "" || o.TargetColumn != "" }

// File is what was read: either Export, or else Links. Close Links in any case.
type File struct {
	Format Format
	// The columns have their names, or their numbers if there is no header. Only a table has them.
	SourceColumn, TargetColumn, WeightColumn string
	Links                                    *edgelist.List
	Export                                   *linkexport.Export
}

// reader has what all formats share.
type reader struct {
	Options
	file  File
	links *edgelist.List
	lines *textfile.Lines
}

// Read reads a file that has been unzipped.
func Read(file *bufio.Reader, o Options) (*File, error) {
	r := &reader{Options: o, links: edgelist.New(o.Options)}
	r.file.Links = r.links
	read := r.readText
	if workbook.Is(file) {
		read = r.readArchive
	}
	err := read(file)
	if err == nil && o.namesEnds() && r.file.SourceColumn == "" {
		err = fmt.Errorf("the format %s has no columns to choose: leave out --source-column and --target-column", r.file.Format)
	}
	if err != nil {
		return nil, errors.Join(err, r.links.Close())
	}
	return &r.file, nil
}

func (r *reader) readText(file io.Reader) error {
	const headSize = 64 << 10
	decoded, err := textfile.Decode(file)
	if err != nil {
		return err
	}
	buffered := bufio.NewReaderSize(decoded, headSize)
	head, err := buffered.Peek(headSize)
	// Peek hands over an error only once, and the end of a damaged file must not look like a proper one.
	var rest io.Reader = buffered
	if err != nil && !errors.Is(err, io.EOF) {
		rest = io.MultiReader(bytes.NewReader(head), failedReader{err})
	}
	format, err := documentFormat(string(head))
	if err != nil {
		return err
	}
	if format != "" {
		return r.readDocument(rest, format)
	}
	if r.lines, err = textfile.NewLines(rest); err != nil {
		return err
	}
	err = r.readLines()
	if r.lines.Legacy > 0 {
		r.Notef("%s", textfile.LegacyNote(r.lines.Legacy))
	}
	return cmp.Or(r.lines.Err(), err)
}

type failedReader struct{ err error }

func (f failedReader) Read([]byte) (int, error) { return 0, f.err }

// sampledLines is how many lines decide on a format and its columns.
const sampledLines = 200

// These formats are not read, and would pass for edge lists.
var (
	dimacsProblem   = regexp.MustCompile(`^p (sp|edge|col|max|min) \d+ \d+$`)
	multilineTarget = regexp.MustCompile(`^[^\s,;|]+ \{('.*)?\}$`)
)

func (r *reader) readLines() error {
	var comments, data []string
	for _, line := range r.lines.Peek(sampledLines) {
		text := textfile.Trim(line.Text)
		if !textfile.IsComment(text) {
			data = append(data, text)
		} else if len(data) == 0 {
			comments = append(comments, strings.ToLower(text))
		}
	}
	switch {
	case slices.ContainsFunc(comments, isMatrixMarketBanner):
		return r.readMatrixMarket()
	case len(data) == 0 || r.Format == Matrix:
		return r.readTable(comments)
	case pajekStart.MatchString(data[0]):
		return r.readPajek()
	case r.namesEnds() || plainHeader.MatchString(data[0]):
		return r.readTable(comments)
	case slices.ContainsFunc(data, dimacsProblem.MatchString):
		return errors.New("it is a DIMACS file, which cannot be read: save the graph as an edge list")
	case slices.ContainsFunc(data, multilineTarget.MatchString):
		return errors.New("it is a multiline adjacency list of networkx, which cannot be read: save the graph with write_edgelist")
	case looksLikePairs(data):
		return r.readPairs()
	case looksLikeNetworkx(data):
		return r.readNetworkx()
	case r.Format == Adjacency || r.Format == "" && looksLikeAdjacency(data):
		return r.readAdjacency()
	}
	return r.readTable(comments)
}

// link adds a link of a file without weights.
func (r *reader) link(from, to string) {
	source := r.links.Page(from)
	r.links.Add(source, r.links.Page(to), 1)
}

// ErrNoWeights is returned if weights are asked of a format that has none.
var ErrNoWeights = errors.New("this kind of file holds no weights: leave out --weighted, or give an edge list")

const weightHint = "all links count alike unless you give --weighted"

// checkSize refuses a declared number of pages before they take memory.
func (r *reader) checkSize(pages int) error {
	const pageBytes = 400 // from reading to printing
	switch {
	case int64(pages) > min(math.MaxInt32-2, sysmem.Limit()/pageBytes):
		return errors.New("so many pages do not fit this machine's memory")
	case r.MaxPages > 0 && pages > r.MaxPages:
		return fmt.Errorf("it has more than %d pages", r.MaxPages)
	}
	return nil
}

// numberPages adds pages that are named 1, 2, 3 and so on.
func (r *reader) numberPages(count int) {
	for page := range count {
		r.links.Page(strconv.Itoa(page + 1))
	}
}
