package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// layout says where a table keeps the two ends of a link.
type layout struct {
	from, to int
	names    names
	// header is the row of the names, if they have one.
	header   textfile.Row
	headings headings
	// body is the first rows below the header, and columns sums them up.
	body    []textfile.Row
	columns []column
}

const columnFlags = "--source-column and --target-column"

// readLayout takes the header off a table, and chooses the ends: by the user's
// word, else by the columns' names and cells together, else by their cells alone.
func (r *reader) readLayout(table *textfile.Table) (l layout, err error) {
	l.names, l.header = r.readHeader(table)
	l.body = slices.DeleteFunc(table.Sample(sampledLines), l.isDecoration)
	for i, row := range l.body {
		if l.names == nil && isArrow(row.Cell(1)) {
			l.body[i].Cells = slices.Delete(row.Cells, 1, 2)
		}
	}
	l.columns = profile(l.body)
	for len(l.columns) < max(2, len(l.names)) {
		l.columns = append(l.columns, column{})
	}
	l.headings = make(headings, len(l.columns))
	copy(l.headings, headingsOf(l.names))

	if l.from, l.to, err = r.givenEnds(l); err != nil {
		return l, err
	}
	l.chooseByNames()
	switch {
	case l.from < 0 && l.to < 0:
		err = r.chooseByCells(&l)
	case l.from < 0:
		l.from, err = l.partnerOf(l.to)
	case l.to < 0:
		l.to, err = l.partnerOf(l.from)
	}
	if err == nil && l.from == l.to {
		err = errors.New("the source and the target cannot be the same column")
	}
	return l, err
}

var rowCount = regexp.MustCompile(`^\(\d+ rows?\)$`)

// isDecoration spots what stands among the rows of a table with a header, and is none.
func (l layout) isDecoration(row textfile.Row) bool {
	return l.names != nil && (l.repeatsHeader(row) || isRule(row) || len(row.Cells) == 1 && rowCount.MatchString(row.Cells[0]))
}

// repeatsHeader spots the seam of two files that were joined.
func (l layout) repeatsHeader(row textfile.Row) bool {
	return slices.Equal(row.Cells, l.names) && strings.Contains(row.Text, `"`) == strings.Contains(l.header.Text, `"`)
}

func (r *reader) givenEnds(l layout) (from, to int, err error) {
	from, to = -1, -1
	if r.SourceColumn != "" {
		from, err = l.names.chosen(r.SourceColumn, len(l.columns))
	}
	if r.TargetColumn != "" && err == nil {
		to, err = l.names.chosen(r.TargetColumn, len(l.columns))
	}
	return from, to, err
}

// chooseByNames fills in the ends for which there are names. Of several, it takes the pair that fits best.
func (l *layout) chooseByNames() {
	sources, targets := l.candidates(source, l.from, l.to), l.candidates(target, l.to, l.from)
	isFromGiven, isToGiven := l.from >= 0, l.to >= 0
	best := -1
	for _, from := range sources {
		for _, to := range targets {
			if fit := l.fit(from, to); fit > best {
				l.from, l.to, best = from, to, fit
			}
		}
	}
	if l.from < 0 || l.to < 0 {
		return
	}
	// A "Source" that holds a title, beside a column of URLs that says nothing of its role.
	switch a, b := l.columns[l.from].shape, l.columns[l.to].shape; {
	case a != address && b == address && !isFromGiven:
		l.from = l.soleAddressBeside(l.to, l.from)
	case a == address && b != address && !isToGiven:
		l.to = l.soleAddressBeside(l.from, l.to)
	}
}

// candidates returns the columns that are named for a role, or else -1.
func (l layout) candidates(wanted role, given, taken int) (found []int) {
	if given >= 0 {
		return []int{given}
	}
	for at, h := range l.headings {
		if h.role == wanted && at != taken && (h.isUsual || !h.isMeasure && l.columns[at].canName()) {
			found = append(found, at)
		}
	}
	if found == nil {
		return []int{-1}
	}
	return found
}

// fit rates a pair of columns. Each sign outweighs all those after it.
func (l layout) fit(from, to int) (fit int) {
	if from < 0 || to < 0 {
		if only := max(from, to); only >= 0 && l.columns[only].shape == address {
			return 1
		}
		return 0
	}
	a, b := l.headings[from], l.headings[to]
	shape := l.columns[from].shape
	areAlike := shape == l.columns[to].shape && shape != empty
	for _, sign := range []bool{
		a.isUsual && b.isUsual && areAlike,
		a.isBare && b.isBare,
		areAlike,
		a.isUsual && b.isUsual,
		shape == address || shape == whole && a.isUsual,
		a.rest == b.rest,
		// Screaming Frog's "Target" is the window that a link opens in.
		textfile.Key(l.names.label(to)) == "destination",
	} {
		fit *= 2
		if sign {
			fit++
		}
	}
	return fit
}

func (l layout) soleAddressBeside(taken, otherwise int) int {
	others := l.where(func(at int) bool {
		return at != taken && l.columns[at].shape == address && l.headings[at].role == noRole && l.headings[at].isKnown
	})
	if len(others) == 1 && !l.columns[otherwise].hasPaths {
		return others[0]
	}
	return otherwise
}

func (l layout) where(holds func(at int) bool) (found []int) {
	for at := range l.columns {
		if holds(at) {
			found = append(found, at)
		}
	}
	return found
}

// couldBeEnd leaves out what a header marks as an index or a measure.
func (l layout) couldBeEnd(at int) bool {
	c := l.columns[at]
	isIndex := c.isIndex && at == 0 && len(l.columns) > 2 && l.names != nil
	return c.canName() && !isIndex && (!l.headings[at].isMeasure || c.shape == address)
}

// partnerOf finds the other end, where only one is known.
func (l layout) partnerOf(known int) (int, error) {
	others := l.where(func(at int) bool { return at != known && l.couldBeEnd(at) })
	for _, narrow := range []func(at int) bool{
		func(at int) bool { return l.columns[at].shape == l.columns[known].shape },
		func(at int) bool { return l.columns[at].sharesNames(l.columns[known]) },
		func(at int) bool { return l.headings[at].isKnown },
	} {
		if fewer := slices.DeleteFunc(slices.Clone(others), func(at int) bool { return !narrow(at) }); len(fewer) > 0 {
			others = fewer
		}
	}
	switch {
	case len(others) == 1:
		return others[0], nil
	case len(l.columns) == 2:
		return 1 - known, nil
	}
	return 0, fmt.Errorf("it is in doubt which column is the other end of the links beside %q: name both with %s", l.names.label(known), columnFlags)
}

// chooseByCells is for a table that names neither end.
func (r *reader) chooseByCells(l *layout) error {
	filled := l.where(func(at int) bool { return l.columns[at].shape != empty })
	if len(filled) < 2 {
		filled = []int{0, 1}
	}
	l.from, l.to = filled[0], filled[1]
	if len(filled) > 2 {
		pairs := l.likeliestPairs()
		switch {
		case l.names != nil && len(pairs) != 1:
			return l.header.Errorf("it is in doubt which of the columns %q hold the ends of a link: name them with %s", []string(l.names), columnFlags)
		case len(pairs) == 1 && (l.names != nil || l.outweighsFirstTwo(pairs[0])):
			l.from, l.to = pairs[0][0], pairs[0][1]
		}
	}
	from, to := textfile.Key(l.names.label(l.from)), textfile.Key(l.names.label(l.to))
	switch {
	case (from == "url" || from == "page") && to == "link":
	case from == "link" && (to == "url" || to == "page"):
		l.from, l.to = l.to, l.from
	case l.names != nil || l.from != filled[0] || l.to != filled[1]:
		r.Notef("nothing says which way the links run, so they are read from column %q to column %q: %s choose otherwise",
			l.names.label(l.from), l.names.label(l.to), columnFlags)
	case len(filled) > 2 && l.columns[l.from].isIndex && len(l.body) > 3:
		r.Notef("the first column counts the rows, and is read as the sources: if it is an index, give --source-column 2 --target-column 3")
	}
	return nil
}

// likeliestPairs returns the pairs of columns that look most like the ends of links.
func (l layout) likeliestPairs() (pairs [][2]int) {
	candidates, best := l.where(l.couldBeEnd), 0
	for i, from := range candidates {
		for _, to := range candidates[i+1:] {
			switch likeness := l.likeness(from, to); {
			case likeness > best:
				pairs, best = [][2]int{{from, to}}, likeness
			case likeness == best:
				pairs = append(pairs, [2]int{from, to})
			}
		}
	}
	return pairs
}

// The grades of likeness. Numbers that two columns share prove nothing: a rating of 3 is not page 3.
const (
	sameShape = 1 + iota
	sharedNames
	addresses
	sharedAddresses
)

func (l layout) likeness(from, to int) int {
	a, b := l.columns[from], l.columns[to]
	switch shares := a.shape != whole && a.sharesNames(b); {
	case a.shape == address && b.shape == address && shares:
		return sharedAddresses
	case a.shape == address && b.shape == address:
		return addresses
	case shares && b.shape != whole:
		return sharedNames
	case a.shape == b.shape:
		return sameShape
	}
	return 0
}

// outweighsFirstTwo decides whether a table without a header keeps its links in other columns than the first two.
func (l layout) outweighsFirstTwo(pair [2]int) bool {
	first, second := l.columns[l.from], l.columns[l.to]
	switch {
	case first.shape == second.shape && first.sharesNames(second):
		return false
	case first.shape == second.shape && first.shape != word && first.canName():
		return false
	case !first.canName() || !second.canName() || first.isIndex:
		return true
	}
	likeness := l.likeness(pair[0], pair[1])
	if likeness != sharedNames {
		return likeness > sharedNames
	}
	// This is for rows such as "ann knows bob". Two columns of categories share their few words too.
	return pair[0] == l.from && len(l.columns[pair[1]].values) > len(second.values) && !second.sharesNames(l.columns[pair[1]])
}
