package edgelist

import (
	"hash/maphash"

	"golang.org/x/text/unicode/norm"
)

// nameTable numbers names. It holds no pointers, and so takes about a third of
// the memory that a map of strings would.
type nameTable struct {
	// The name of page i is text[starts[i]:starts[i+1]].
	text   []byte
	starts []int64
	// slots is a hash table with linear probing. byValue takes its place for names that are
	// small whole numbers, as in most large files. Both hold a page's number plus one, or 0.
	slots, byValue []int32
	hashed         int
	seed           maphash.Seed
}

func newNameTable() nameTable {
	return nameTable{starts: []int64{0}, slots: make([]int32, 16), seed: maphash.MakeSeed()}
}

func (t *nameTable) count() int { return len(t.starts) - 1 }

func (t *nameTable) bytesOf(page int32) []byte { return t.text[t.starts[page]:t.starts[page+1]] }

func (t *nameTable) number(name string) int32 {
	if value, isSmall := smallNumber(name); isSmall {
		return t.numberByValue(name, value)
	}
	slot := t.slotOf(name)
	if *slot != 0 {
		return *slot - 1
	}
	if composed := norm.NFC.String(name); composed != name {
		return t.number(composed)
	}
	page := t.add(name)
	*slot = page + 1
	t.hashed++
	if 2*t.hashed > len(t.slots) {
		t.grow()
	}
	return page
}

func (t *nameTable) numberByValue(name string, value int) int32 {
	if value >= len(t.byValue) {
		longer := make([]int32, min(2*value+1, smallNumbers))
		copy(longer, t.byValue)
		t.byValue = longer
	}
	if t.byValue[value] == 0 {
		t.byValue[value] = t.add(name) + 1
	}
	return t.byValue[value] - 1
}

func (t *nameTable) add(name string) int32 {
	t.text = append(t.text, name...)
	t.starts = append(t.starts, int64(len(t.text)))
	return int32(t.count() - 1)
}

// slotOf returns the slot that has the name, or else the free one in which it belongs.
func (t *nameTable) slotOf(name string) *int32 {
	mask := uint64(len(t.slots) - 1)
	for at := maphash.String(t.seed, name); ; at++ {
		slot := &t.slots[at&mask]
		if *slot == 0 || string(t.bytesOf(*slot-1)) == name {
			return slot
		}
	}
}

func (t *nameTable) grow() {
	old := t.slots
	t.slots = make([]int32, 2*len(old))
	mask := uint64(len(t.slots) - 1)
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		at := maphash.Bytes(t.seed, t.bytesOf(entry-1))
		for t.slots[at&mask] != 0 {
			at++
		}
		t.slots[at&mask] = entry
	}
}

// take returns the names, and empties the table.
func (t *nameTable) take() []string {
	text, starts := string(t.text), t.starts
	*t = newNameTable()
	names := make([]string, len(starts)-1)
	for page := range names {
		names[page] = text[starts[page]:starts[page+1]]
	}
	return names
}

// smallNumbers is the count of numbers that are looked up by their value.
const smallNumbers = 1 << 24

// smallNumber takes "007" for no number, as it is another name than "7".
func smallNumber(name string) (value int, isSmall bool) {
	const mostDigits = 8
	if name == "" || len(name) > mostDigits || name[0] == '0' && len(name) > 1 {
		return 0, false
	}
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = 10*value + int(digit)
	}
	return value, value < smallNumbers
}
