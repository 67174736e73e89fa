// Package linktable holds a site's links in little room.
//
// Most links repeat: a menu stands on every page, and a story is cited by its
// headline. So each distinct link is kept once, in a [Table], and a page keeps only
// their numbers. That takes two or three bytes a link, in place of about fifty.
package linktable

import (
	"encoding/binary"
	"errors"
	"hash/maphash"
	"slices"
	"sync"

	"github.com/siterank/siterank/crawler/page"
)

// Table numbers links in the order of their first mention. One goroutine may add
// to it while others unpack. Its zero value is ready for use.
type Table struct {
	mu sync.RWMutex
	// links have no ContentPlace, as that differs from page to page.
	links []page.Link
	// numbers are by a link's hash, which takes less room than the link and gives the collector nothing to follow.
	numbers map[uint64]uint32
	scratch []byte
}

// Packed is one page's links.
type Packed struct {
	table *Table
	// The table's links from firstNew up to endNew were first mentioned on this page.
	firstNew, endNew uint32
	// Numbers has a varint for each link: twice its number, plus 1 if a varint with its ContentPlace follows.
	Numbers string
}

// Pack returns a copy of a page, with its links packed.
func (t *Table) Pack(p *page.Page) *page.Page {
	if len(p.Links) == 0 {
		return p
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	firstNew, data := t.size(), t.scratch[:0]
	for _, link := range p.Links {
		place := link.ContentPlace
		link.ContentPlace = 0
		code := 2 * uint64(t.numberOf(link))
		if place == 0 {
			data = binary.AppendUvarint(data, code)
			continue
		}
		data = binary.AppendUvarint(data, code+1)
		data = binary.AppendUvarint(data, uint64(uint32(place)))
	}
	t.scratch = data
	packed := *p
	packed.Links = nil
	packed.Packed = &Packed{table: t, firstNew: firstNew, endNew: t.size(), Numbers: string(data)}
	return &packed
}

func (t *Table) size() uint32 { return uint32(len(t.links)) }

var seed = maphash.MakeSeed()

// numberOf numbers a link anew if another has the same hash. That costs only room.
func (t *Table) numberOf(link page.Link) uint32 {
	hash := maphash.Comparable(seed, link)
	number, isKnown := t.numbers[hash]
	if isKnown && t.links[number] == link {
		return number
	}
	if t.numbers == nil {
		t.numbers = map[uint64]uint32{}
	}
	number = t.size()
	t.numbers[hash] = number
	t.links = append(t.links, link)
	return number
}

// StopPacking frees what only Pack needs.
func (t *Table) StopPacking() { t.numbers = nil }

// ErrDamaged is returned for numbers that Pack cannot have made.
var ErrDamaged = errors.New("a page's links are damaged")

// Restore takes back what [Packed.Introduced] and Numbers gave for the next page.
func (t *Table) Restore(introduced []page.Link, numbers string) (*Packed, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	firstNew := t.size()
	t.links = append(t.links, introduced...)
	packed := &Packed{table: t, firstNew: firstNew, endNew: t.size(), Numbers: numbers}
	if !packed.each(func(uint64, int32) {}) {
		return nil, ErrDamaged
	}
	return packed, nil
}

// each reports whether all the numbers were sound.
func (p *Packed) each(take func(number uint64, place int32)) bool {
	for data := []byte(p.Numbers); len(data) > 0; {
		code, size := binary.Uvarint(data)
		if size <= 0 || code/2 >= uint64(p.endNew) {
			return false
		}
		data = data[size:]
		var place uint64
		if code%2 == 1 {
			if place, size = binary.Uvarint(data); size <= 0 {
				return false
			}
			data = data[size:]
		}
		take(code/2, int32(place))
	}
	return true
}

// Unpack returns the links.
func (p *Packed) Unpack() []page.Link {
	p.table.mu.RLock()
	defer p.table.mu.RUnlock()
	var few [128]page.Link // Most pages' links fit here, and are then allocated once.
	links := few[:0]
	p.each(func(number uint64, place int32) { links = append(links, p.table.linkAt(number, place)) })
	return slices.Clone(links)
}

func (t *Table) linkAt(number uint64, place int32) page.Link {
	link := t.links[number]
	link.ContentPlace = place
	return link
}

// AppendTo appends the links, and their numbers in the table. A caller can keep
// what it has worked out about a link by that number, and need not look up its URL again.
func (p *Packed) AppendTo(links []page.Link, numbers []uint32) ([]page.Link, []uint32) {
	p.table.mu.RLock()
	defer p.table.mu.RUnlock()
	p.each(func(number uint64, place int32) {
		links, numbers = append(links, p.table.linkAt(number, place)), append(numbers, uint32(number))
	})
	return links, numbers
}

// Unpacker reads the links of one page after another into the same room. Its zero value is ready for use.
type Unpacker struct {
	links   []page.Link
	numbers []uint32
}

// LinksOf returns a page's links, packed or not. They are valid until the next call.
func (u *Unpacker) LinksOf(p *page.Page) []page.Link {
	packed, isPacked := p.Packed.(*Packed)
	if !isPacked {
		return p.AllLinks()
	}
	u.links, u.numbers = packed.AppendTo(u.links[:0], u.numbers[:0])
	return u.links
}

// Table returns the table that the numbers belong to.
func (p *Packed) Table() *Table { return p.table }

// Introduced returns the links that no earlier page had. Do not change them.
func (p *Packed) Introduced() []page.Link {
	p.table.mu.RLock()
	defer p.table.mu.RUnlock()
	return p.table.links[p.firstNew:p.endNew]
}

// Follows reports that p refers only to what it and the pages up to previous, which may be nil, introduced.
func (p *Packed) Follows(previous *Packed) bool {
	if previous == nil {
		return p.firstNew == 0
	}
	return p.table == previous.table && p.firstNew == previous.endNew
}
