package htmlscan

import (
	"hash/maphash"
	"strings"
	"unicode/utf8"
)

// Prints stand for a page's text without keeping it, so that pages can be compared.
type Prints struct {
	// Passages has a hash for each of the first runs of text between tags, and
	// for each picture. A text's hash is its [Skeleton].
	Passages []Passage
	// Whole is a hash of all the text, numbers included.
	Whole uint64
	// Bytes is the length of the text outside links.
	Bytes int
}

// Passage is the hash of a run of text or of a picture's address.
type Passage uint64

// IsLong reports whether the passage is at least a sentence.
func (p Passage) IsLong() bool { return p&1 == 1 }

const (
	mostPassages = 2000
	sentence     = 80 // bytes
	// The start of a passage is enough to tell it from others, and hashing all of it would slow the crawl.
	hashedBytes = 64

	fnvPrime = 1099511628211
)

// seed may differ from process to process, because no hash is ever saved.
var seed = maphash.MakeSeed()

func (p *Prints) add(text string, inLink bool, echo string) {
	hash := maphash.String(seed, text)
	p.Whole = (p.Whole ^ hash) * fnvPrime
	if !inLink {
		p.Bytes += len(text)
	}
	if len(p.Passages) == mostPassages || len(echo) > 1 && len(text) >= len(echo) && strings.Contains(text, echo) {
		return
	}
	if len(text) > hashedBytes || hasDigit(text) { // Otherwise it is its own skeleton.
		hash = Skeleton(text[:min(len(text), hashedBytes)])
	}
	passage := Passage(hash) &^ 1
	if len(text) >= sentence {
		passage |= 1
	}
	p.Passages = append(p.Passages, passage)
}

// addPicture leaves out the query, where counters and tracking pixels keep what changes.
func (p *Prints) addPicture(source string) {
	source, _, _ = strings.Cut(source, "?")
	if source == "" {
		return
	}
	hash := maphash.String(seed, source)
	p.Whole = (p.Whole ^ hash) * fnvPrime
	if len(p.Passages) < mostPassages {
		p.Passages = append(p.Passages, Passage(hash)&^1)
	}
}

// Skeleton hashes the words of a text that hold no digit. So it is the same for
// texts that differ only in their dates, counters or random tokens.
func Skeleton(text string) uint64 {
	if !hasDigit(text) {
		return maphash.String(seed, text)
	}
	kept := make([]byte, 0, hashedBytes)
	wordStart, wordHasDigit := 0, false
	for i := range len(text) {
		switch c := text[i]; {
		case isDigit(c):
			kept, wordHasDigit = kept[:wordStart], true
		case c >= utf8.RuneSelf: // Some scripts have no spaces, so each such byte counts as a word.
			kept = append(kept, c)
			wordStart, wordHasDigit = len(kept), false
		case !isLetter(c):
			wordStart, wordHasDigit = len(kept), false
		case !wordHasDigit:
			kept = append(kept, c)
		}
	}
	return maphash.Bytes(seed, kept)
}

func isDigit(c byte) bool { return c-'0' < 10 }

func hasDigit(text string) bool {
	for i := range len(text) {
		if isDigit(text[i]) {
			return true
		}
	}
	return false
}
