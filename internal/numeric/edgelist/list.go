// Package edgelist gathers named pages and the links between them, in any order,
// and sorts them into compressed rows. The links need not fit into memory.
package edgelist

import (
	"cmp"
	"io"
)

// Options say what a list keeps, and where.
type Options struct {
	Weighted bool
	// Undirected adds each link both ways.
	Undirected bool
	// TempDir, if set, is the folder to which the links move once there are many.
	TempDir string
}

// link is also the form in which links lie on disk.
type link struct{ from, to int32 }

// batch has a weight for each link, or none.
type batch struct {
	links   []link
	weights []float64
}

// limits are counts of links. Only tests change them.
type limits struct {
	// batch is the size of a batch, held the most to keep in memory, and sorted the most to sort at once.
	batch, held, sorted int
}

// List is a graph that is being read. Close it.
type List struct {
	Options
	limits limits
	names  nameTable

	open batch
	full []batch
	// spilled has the batches before those in full, or is nil.
	spilled        *scratch
	spilledBatches int
	err            error
}

// New returns an empty list.
func New(o Options) *List {
	return &List{Options: o, limits: limits{batch: 1 << 16, held: 1 << 23, sorted: 1 << 24}, names: newNameTable()}
}

// Page returns a page's number. Pages are numbered as they are first named, and
// composed and decomposed spellings are one name.
func (l *List) Page(name string) int32 { return l.names.number(name) }

// Pages returns the number of pages so far.
func (l *List) Pages() int { return l.names.count() }

// Name returns the name of a page.
func (l *List) Name(page int32) string { return string(l.names.bytesOf(page)) }

// Rename gives all pages new names, unless two of those are the same. It reports whether it did.
func (l *List) Rename(names []string) bool {
	renamed := newNameTable()
	for _, name := range names {
		renamed.number(name)
	}
	if renamed.count() != l.Pages() {
		return false
	}
	l.names = renamed
	return true
}

// Add adds a link. Its weight counts only in a weighted list, where 0 is no link.
func (l *List) Add(from, to int32, weight float64) {
	if l.Undirected {
		l.AddBothWays(from, to, weight)
		return
	}
	l.add(link{from, to}, weight)
}

// AddBothWays adds a link and its reverse.
func (l *List) AddBothWays(a, b int32, weight float64) {
	l.add(link{a, b}, weight)
	if a != b {
		l.add(link{b, a}, weight)
	}
}

func (l *List) add(added link, weight float64) {
	if l.Weighted {
		if weight <= 0 {
			return
		}
		l.open.weights = append(l.open.weights, weight)
	}
	l.open.links = append(l.open.links, added)
	if len(l.open.links) == l.limits.batch {
		l.closeBatch()
	}
}

func (l *List) closeBatch() {
	l.full = append(l.full, l.open)
	if l.spilled == nil && l.TempDir != "" && len(l.full)*l.limits.batch >= l.limits.held {
		var err error
		if l.spilled, err = newScratch(l.TempDir); err != nil {
			l.TempDir = "" // With no folder to write to, memory has to do.
		}
	}
	if l.spilled == nil {
		l.open = batch{links: make([]link, 0, l.limits.batch)}
		return
	}
	for _, b := range l.full {
		l.err = cmp.Or(l.err, l.spilled.write(bytesOf(b.links)), l.spilled.write(bytesOf(b.weights)))
	}
	l.spilledBatches += len(l.full)
	l.full = nil
	l.open = batch{links: l.open.links[:0], weights: l.open.weights[:0]}
}

// Err returns the failure to write to the temporary folder, if there was one.
func (l *List) Err() error { return l.err }

// batches yields all links in the order of their adding. A batch is valid until the next.
func (l *List) batches(yield func(batch) bool) {
	if l.spilled != nil {
		b := batch{links: make([]link, l.limits.batch)}
		if l.Weighted {
			b.weights = make([]float64, l.limits.batch)
		}
		file := l.spilled.reader()
		for range l.spilledBatches {
			_, linksErr := io.ReadFull(file, bytesOf(b.links))
			_, weightsErr := io.ReadFull(file, bytesOf(b.weights))
			if l.err = cmp.Or(l.err, linksErr, weightsErr); l.err != nil || !yield(b) {
				return
			}
		}
	}
	for _, b := range l.full {
		if !yield(b) {
			return
		}
	}
	yield(l.open)
}

// Close removes the list's temporary file.
func (l *List) Close() error { return l.spilled.close() }
