// Package urltable keeps a value for each of millions of URLs, at little cost to the garbage collector.
//
// In a map from strings to pointers, each collection follows two pointers for each URL, in
// an order that misses the processor's cache every time. Here the index holds no
// pointers, and the values lie side by side in the order in which they came.
package urltable

import (
	"hash/maphash"
	"iter"
)

// Table is not safe for concurrent use. Its zero value is ready.
type Table[Value any] struct {
	// numbers are by a URL's hash. If that is taken by another URL, the next free one serves.
	numbers map[uint64]uint32
	// A chunk never moves, so a pointer to a value stays good.
	chunks []*[chunkSize]row[Value]
}

const chunkSize = 512

type row[Value any] struct {
	url   string
	value Value
}

var seed = maphash.MakeSeed()

// Find returns nil for a URL that has not been added.
func (t *Table[Value]) Find(url string) *Value {
	value, _ := t.search(url, maphash.String(seed, url))
	return value
}

// Add returns the URL's value, which starts as the zero value if the URL is new.
func (t *Table[Value]) Add(url string) (value *Value, isNew bool) {
	return t.add(url, maphash.String(seed, url))
}

func (t *Table[Value]) add(url string, hash uint64) (value *Value, isNew bool) {
	value, freeHash := t.search(url, hash)
	if value != nil {
		return value, false
	}
	if t.numbers == nil {
		t.numbers = map[uint64]uint32{}
	}
	number := uint32(len(t.numbers))
	t.numbers[freeHash] = number
	if number%chunkSize == 0 {
		t.chunks = append(t.chunks, new([chunkSize]row[Value]))
	}
	added := t.row(number)
	added.url = url
	return &added.value, true
}

func (t *Table[Value]) search(url string, hash uint64) (value *Value, freeHash uint64) {
	for ; ; hash++ {
		number, isTaken := t.numbers[hash]
		if !isTaken {
			return nil, hash
		}
		if found := t.row(number); found.url == url {
			return &found.value, 0
		}
	}
}

func (t *Table[Value]) row(number uint32) *row[Value] {
	return &t.chunks[number/chunkSize][number%chunkSize]
}

// All yields the values in the order in which their URLs were added.
func (t *Table[Value]) All() iter.Seq[*Value] {
	return func(yield func(*Value) bool) {
		for number := range uint32(len(t.numbers)) {
			if !yield(&t.row(number).value) {
				return
			}
		}
	}
}
