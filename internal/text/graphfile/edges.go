package graphfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/linkexport"
	"github.com/siterank/siterank/internal/text/tabular"
	"github.com/siterank/siterank/internal/text/textfile"
)

// readTable reads rows of cells: a matrix, the export of an SEO tool, or else an edge list.
func (r *reader) readTable(comments []string) error {
	table := textfile.NewTable(r.lines)
	if first := table.Peek(1); len(first) > 0 {
		if parts := plainHeader.FindStringSubmatch(first[0].Text); parts != nil {
			table.Delimiter = parts[1][0]
		}
	}
	if !r.namesEnds() && r.isMatrix(table) {
		return r.readMatrix(table)
	}
	if crawl, isCrawl := linkexport.RecogniseCrawl(table); isCrawl && !r.namesEnds() {
		return r.readExport(table, crawl)
	}
	l, err := r.readLayout(table)
	if err != nil {
		return err
	}
	// The link model has no place for weights, so a table whose weights are wanted is a plain one.
	usesWeights := r.Weighted && (r.WeightColumn != "" || l.names.find("weight", "weights") >= 0)
	if export, isExport := linkexport.Recognise(l.names, l.from, l.to, l.body); isExport && !usesWeights {
		return r.readExport(table, export)
	}
	r.file.Format = Edges
	r.file.SourceColumn, r.file.TargetColumn = l.names.label(l.from), l.names.label(l.to)
	e := &edgeList{reader: r, layout: l, delimiter: table.Delimiter, direction: l.names.find("type")}
	e.heed(comments)
	sources, targets := l.columns[l.from], l.columns[l.to]
	e.mixesFloats = sources.shape == whole && targets.hasFloatIDs() || targets.shape == whole && sources.hasFloatIDs()
	listsTargets := func(row textfile.Row) bool { return listCell.MatchString(row.Cell(l.to)) }
	if at := slices.IndexFunc(l.body, listsTargets); at >= 0 && l.names != nil {
		return l.body[at].Errorf("its target is a list: give each link a row, as pandas' explode does")
	}
	if r.Weighted {
		if e.weights, err = r.findWeightColumn(table, l); err != nil {
			return err
		}
	}
	table.IsRow = func(line textfile.Line) bool { return e.isRow(table.Split(line)) }
	for row := range table.Rows {
		if err := cmp.Or(e.read(row), r.links.Err()); err != nil {
			return err
		}
	}
	e.noteDoubts()
	return nil
}

func (r *reader) readExport(table *textfile.Table, columns *linkexport.Columns) (err error) {
	if r.Weighted {
		return ErrNoWeights
	}
	r.file.Format = Format(columns.Tool)
	r.file.SourceColumn, r.file.TargetColumn = columns.Ends()
	// Its first column may be a page's title, such as "#1 in tides".
	table.IsRow = func(line textfile.Line) bool { return len(table.Split(line).Cells) > 2 }
	r.file.Export, err = columns.Read(table.Rows, r.Notef)
	return err
}

// edgeList reads a table with a link in each row.
type edgeList struct {
	*reader
	layout
	delimiter byte
	weights   *weightColumn
	// direction is the column in which Gephi says "Undirected", or -1.
	direction int
	// isBipartite is set if sources and targets are numbered apart.
	isBipartite bool
	// mixesFloats is set if one end has ids such as 1, and the other such as 1.0.
	mixesFloats bool

	rows                           int
	hasNotedExtra, hasNotedComment bool
	// recurs says, for each of the first link's two pages, that a later link names it.
	recurs [2]bool
}

var (
	konectLine = regexp.MustCompile(`^%\s*(sym|asym|bip)\b`)
	listCell   = regexp.MustCompile(`^\[['"].*['"]\]$`)
	snapLine   = regexp.MustCompile(`^#\s*undirected graph\b`)
)

// heed follows what KONECT and SNAP say of a graph in the comments above it.
func (e *edgeList) heed(comments []string) {
	for _, comment := range comments {
		kind := konectLine.FindStringSubmatch(comment)
		switch {
		case kind != nil && kind[1] == "bip":
			e.isBipartite, e.links.Undirected = true, true
			e.Notef(`its first lines say that the graph is bipartite, so the two columns name different pages, such as "left 1" and "right 1"`)
		case kind != nil && kind[1] == "sym" || snapLine.MatchString(comment):
			e.links.Undirected = true
		}
	}
}

func (e *edgeList) read(row textfile.Row) (err error) {
	if e.isDecoration(row) {
		return nil
	}
	row = e.tidied(row)
	from, to := row.Cell(e.from), row.Cell(e.to)
	if from == "" || to == "" {
		return row.Errorf("%q is not a link: a source and a target are needed", row.Excerpt())
	}
	if e.names != nil && e.delimiter != '\t' {
		from, to = tabular.Unguarded(from), tabular.Unguarded(to)
	}
	if e.mixesFloats {
		from, to = strings.TrimSuffix(from, ".0"), strings.TrimSuffix(to, ".0")
	}
	if e.isBipartite {
		from, to = "left "+from, "right "+to
	}
	weight := 1.0
	if e.weights != nil {
		if weight, err = e.weights.read(row); err != nil {
			return err
		}
	}
	if len(row.Cells) > 2 && !e.hasNotedExtra {
		e.noteExtra(row)
	}

	source := e.links.Page(from)
	target := e.links.Page(to)
	for _, page := range [2]int32{source, target} {
		if page < 2 && e.rows > 0 {
			e.recurs[page] = true
		}
	}
	e.rows++
	if e.direction >= 0 && strings.EqualFold(row.Cell(e.direction), "undirected") {
		e.links.AddBothWays(source, target, weight)
	} else {
		e.links.Add(source, target, weight)
	}
	return nil
}

// tidied copes with a line that was typed with spaces among lines with tabs, and with an arrow between its names.
func (e *edgeList) tidied(row textfile.Row) textfile.Row {
	if len(row.Cells) == 1 && e.delimiter == '\t' {
		row.Cells = strings.FieldsFunc(row.Cells[0], textfile.IsSpace)
	}
	if e.names == nil && isArrow(row.Cell(1)) {
		row.Cells = slices.Delete(row.Cells, 1, 2)
	}
	return row
}

func isArrow(cell string) bool { return cell == "->" || cell == "→" || cell == "=>" }
