package edgelist

import (
	"cmp"
	"errors"
	"slices"
)

// Rows are the links into each page, by rising source. A repeated link stands once, with the sum of its weights.
type Rows struct {
	Names []string
	// The links into page i come from Sources[Offsets[i]:Offsets[i+1]].
	Offsets []int64
	Sources []int32
	// Shares counts each page's links.
	Shares []int32
	// Parts has each link's part of its source's weights, and Totals the sum of each page's. Both are nil without weights.
	Parts, Totals []float64

	sourceFile, partFile *scratch
}

// IsMapped reports that the links lie in temporary files.
func (r *Rows) IsMapped() bool { return r.sourceFile != nil }

// Close removes those files. The rows must not be used afterwards.
func (r *Rows) Close() error { return errors.Join(r.sourceFile.close(), r.partFile.close()) }

// Rows sorts the links, which uses the list up.
//
// It counts the links into each page, and then goes over all links once for each
// range of pages whose rows fit into memory. Links that are in memory make one range.
func (l *List) Rows() (*Rows, error) {
	pages := l.Pages()
	s := &sorter{list: l, Rows: &Rows{Names: l.names.take(), Offsets: make([]int64, pages+1), Shares: make([]int32, pages)}}
	s.count()
	sort := s.sortInMemory
	if l.spilled != nil {
		sort = s.sortOnDisk
	}
	err := sort()
	if err = cmp.Or(l.err, err); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	for page, largest := range s.largest {
		s.Totals[page] *= largest
	}
	return s.Rows, nil
}

// sorter fills rows. Until a page's row is done, its offset counts repeated links too.
type sorter struct {
	*Rows
	list *List
	// largest has each page's largest weight. Its weights are divided by that, so that their sum cannot overflow.
	largest []float64
	kept    int64

	// sources and weights hold the rows of one range.
	sources []int32
	weights []float64
	row     []weighed
}

type weighed struct {
	source int32
	weight float64
}

func (s *sorter) count() {
	if s.list.Weighted {
		s.largest, s.Totals = make([]float64, len(s.Shares)), make([]float64, len(s.Shares))
		for b := range s.list.batches {
			for i, link := range b.links {
				s.largest[link.from] = max(s.largest[link.from], b.weights[i])
			}
		}
	}
	for b := range s.list.batches {
		for _, link := range b.links {
			s.Offsets[link.to+1]++
		}
		for i, weight := range b.weights {
			from := b.links[i].from
			s.Totals[from] += weight / s.largest[from]
		}
	}
	for page := range s.Shares {
		s.Offsets[page+1] += s.Offsets[page]
	}
}

func (s *sorter) sortInMemory() error {
	s.Sources, s.Parts = s.sortRange(0, len(s.Shares))
	s.Offsets[len(s.Shares)] = s.kept
	return nil
}

func (s *sorter) sortOnDisk() (err error) {
	if s.sourceFile, err = newScratch(s.list.TempDir); err != nil {
		return err
	}
	if s.list.Weighted {
		if s.partFile, err = newScratch(s.list.TempDir); err != nil {
			return err
		}
	}
	for first := 0; first < len(s.Shares); {
		end := first + 1
		for end < len(s.Shares) && s.Offsets[end+1]-s.Offsets[first] <= int64(s.list.limits.sorted) {
			end++
		}
		if err := s.write(s.sortRange(first, end)); err != nil {
			return err
		}
		first = end
	}
	s.Offsets[len(s.Shares)] = s.kept
	if s.Sources, err = view[int32](s.sourceFile); err == nil && s.list.Weighted {
		s.Parts, err = view[float64](s.partFile)
	}
	return err
}

func (s *sorter) write(sources []int32, parts []float64) error {
	if err := s.sourceFile.write(bytesOf(sources)); err != nil || !s.list.Weighted {
		return err
	}
	return s.partFile.write(bytesOf(parts))
}

// sortRange returns the rows of the pages from first to before end. They are valid until the next call.
func (s *sorter) sortRange(first, end int) (sources []int32, parts []float64) {
	base := s.Offsets[first]
	s.scatter(first, end)
	if s.list.err != nil {
		return nil, nil
	}
	start, filled := 0, 0
	for page := first; page < end; page++ {
		stop := int(s.Offsets[page] - base)
		var length int
		if s.list.Weighted {
			length = s.mergeWeighted(start, stop, filled)
		} else {
			slices.Sort(s.sources[start:stop])
			length = copy(s.sources[filled:], slices.Compact(s.sources[start:stop]))
		}
		s.Offsets[page] = s.kept
		s.kept += int64(length)
		start, filled = stop, filled+length
	}
	for _, source := range s.sources[:filled] {
		s.Shares[source]++
	}
	if s.list.Weighted {
		parts = s.weights[:filled]
	}
	return s.sources[:filled], parts
}

// scatter puts each link of the range into its row. That moves each page's offset to the end of its row.
func (s *sorter) scatter(first, end int) {
	base := s.Offsets[first]
	if size := int(s.Offsets[end] - base); size >= len(s.sources) {
		if s.list.spilled != nil {
			size = max(size, s.list.limits.sorted+1) // Then later ranges fit too.
		}
		s.sources = make([]int32, size)
		if s.list.Weighted {
			s.weights = make([]float64, size)
		}
	}
	for b := range s.list.batches {
		for i, link := range b.links {
			if uint(int(link.to)-first) >= uint(end-first) {
				continue
			}
			place := s.Offsets[link.to] - base
			s.Offsets[link.to]++
			s.sources[place] = link.from
			if s.list.Weighted {
				s.weights[place] = b.weights[i] / s.largest[link.from]
			}
		}
	}
}

// mergeWeighted sorts the row that lies from start to stop, and moves it to the given place. It returns its new length.
func (s *sorter) mergeWeighted(start, stop, place int) (length int) {
	s.row = s.row[:0]
	for i := start; i < stop; i++ {
		s.row = append(s.row, weighed{s.sources[i], s.weights[i]})
	}
	slices.SortStableFunc(s.row, func(a, b weighed) int { return cmp.Compare(a.source, b.source) })
	sum := 0.0
	for i, link := range s.row {
		sum += link.weight
		if i+1 < len(s.row) && s.row[i+1].source == link.source {
			continue
		}
		s.sources[place+length], s.weights[place+length] = link.source, sum/s.Totals[link.source]
		length++
		sum = 0
	}
	return length
}
