package fetch

import (
	"bytes"
	"io"
	"sync"
)

// rooms hold the buffers of released bodies. Bodies are half of all that a crawl would
// otherwise allocate, and fresh memory costs a page fault and a collection's work.
var rooms = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// largestKept keeps one huge page from holding on to its memory.
const largestKept = 1 << 20

// readIntoRoom reads a body of the given length, or of an unknown one if that is negative.
func (r *Response) readIntoRoom(body io.Reader, length int64) {
	room, _ := rooms.Get().(*bytes.Buffer)
	room.Grow(int(max(0, length)) + bytes.MinRead)
	_, _ = room.ReadFrom(io.LimitReader(body, largestKept)) // A capped body never fails.
	r.Body = room.Bytes()
	if room.Len() < largestKept {
		r.room = room
		return
	}
	// This wastes less on a large body than a buffer that doubles.
	r.Body, _ = io.ReadAll(io.MultiReader(room, body))
}

// Release lets a later response have the body's memory. No part of the body may be used afterwards, so
// any string that was cut from it must have been cloned. The body is wiped, so that tests show a slip.
func (r *Response) Release() {
	if r.room == nil {
		return
	}
	clear(r.room.Bytes())
	r.room.Reset()
	rooms.Put(r.room)
	r.room, r.Body = nil, nil
}
