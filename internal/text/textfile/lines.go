package textfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// LongestLine is the limit on a line, in bytes. It leaves room for a page with millions of links in an adjacency list.
const LongestLine = 64 << 20

// Line is a line of text and its number, counted from 1.
type Line struct {
	Number int
	Text   string
}

// Errorf words a fault of the line.
func (l Line) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.Number, fmt.Errorf(format, args...))
}

// Excerpt returns the start of the line, for a message.
func (l Line) Excerpt() string {
	const most = 60
	text := Trim(l.Text)
	if runes := []rune(text[:min(len(text), utf8.UTFMax*(most+1))]); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}

// Lines reads the lines of a file that are not blank.
type Lines struct {
	chunks *chunks
	// chunk is the rest of the last run of lines. Lines are parts of it, which saves a copy of each.
	chunk  string
	number int
	ahead  []Line
	err    error
	// Legacy is the first line that was not UTF-8, and was read as Windows-1252; or 0.
	Legacy int
}

// NewLines decodes r and reads its lines.
func NewLines(r io.Reader) (*Lines, error) {
	decoded, err := Decode(r)
	if err != nil {
		return nil, err
	}
	return &Lines{chunks: &chunks{source: decoded, buffer: make([]byte, bufferSize)}}, nil
}

// cutLine ends a line at LF, CR or CRLF. A plain line has only printable ASCII and tabs.
func cutLine(text string) (line, rest string, isPlain bool) {
	isPlain = true
	for i := range len(text) {
		switch c := text[i]; {
		case c >= ' ' && c < utf8.RuneSelf || c == '\t':
		case c == '\n':
			return text[:i], text[i+1:], isPlain
		case c == '\r':
			return text[:i], strings.TrimPrefix(text[i+1:], "\n"), isPlain
		default:
			isPlain = false
		}
	}
	return text, "", isPlain
}

// Next returns the next line, or false at the end or on an error.
func (l *Lines) Next() (Line, bool) {
	if len(l.ahead) == 0 {
		return l.scan()
	}
	line := l.ahead[0]
	l.ahead = l.ahead[1:]
	return line, true
}

// All yields the remaining lines.
func (l *Lines) All(yield func(Line) bool) {
	for line, ok := l.Next(); ok && yield(line); {
		line, ok = l.Next()
	}
}

// Peek returns up to n of the coming lines without taking them.
func (l *Lines) Peek(n int) []Line {
	for len(l.ahead) < n {
		line, ok := l.scan()
		if !ok {
			break
		}
		l.ahead = append(l.ahead, line)
	}
	return l.ahead[:min(n, len(l.ahead))]
}

func (l *Lines) scan() (Line, bool) {
	for l.err == nil && l.hasMore() {
		text, rest, isPlain := cutLine(l.chunk)
		l.chunk = rest
		l.number++
		if !isPlain {
			text = l.mend(text)
		}
		if l.err == nil && Trim(text) != "" {
			return Line{l.number, text}, true
		}
	}
	return Line{}, false
}

func (l *Lines) hasMore() bool {
	if l.chunk != "" {
		return true
	}
	var err error
	l.chunk, err = l.chunks.next()
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		l.err = errCutShort
	case err != nil:
		l.err = Line{Number: l.number + 1}.Errorf("%w", err)
	}
	return l.chunk != ""
}

// mend makes the current line clean UTF-8, or else sets the error.
func (l *Lines) mend(text string) string {
	// Files that were joined have a mark at each seam, and DOS ended files with ^Z.
	text = strings.TrimSuffix(strings.TrimLeft(text, "\ufeff"), "\x1a")
	if !utf8.ValidString(text) {
		text, l.Legacy = fromWindows1252(text), cmp.Or(l.Legacy, l.number)
	}
	if strings.IndexByte(text, 0) >= 0 && strings.Trim(text, "\x00") != "" {
		l.err = Line{Number: l.number}.Errorf("it holds binary data, not text")
	}
	return text
}

// IsSpace includes the invisible characters that come along with pasted text.
func IsSpace(r rune) bool {
	return r == 0 || unicode.IsSpace(r) || r >= 0x200b && r <= 0x200f || r == 0x2060 || r == 0xfeff
}

// Trim removes spaces, visible or not, from both ends.
func Trim(text string) string {
	if text != "" && text[0] > ' ' && text[0] < utf8.RuneSelf && text[len(text)-1] > ' ' && text[len(text)-1] < utf8.RuneSelf {
		return text
	}
	return strings.TrimFunc(text, IsSpace)
}

// IsComment reports whether a line starts with #, % or "// ", or is a Markdown fence.
func IsComment(text string) bool {
	text = Trim(text)
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "%") && !isEscape(text) ||
		strings.HasPrefix(text, "// ") || strings.HasPrefix(text, "```")
}

// isEscape spots a name that starts with an escaped letter, as in %C3%85land.
func isEscape(text string) bool {
	const hex = "0123456789ABCDEF"
	return len(text) >= 3 && strings.IndexByte(hex, text[1]) >= 0 && strings.IndexByte(hex, text[2]) >= 0
}

// Err returns what stopped the reading early, if anything did.
func (l *Lines) Err() error { return l.err }
