package textfile

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

var errLongLine = fmt.Errorf("it is longer than the limit of %d MiB: this may be no text file, or its line ends are lost", LongestLine>>20)

// chunks cuts a stream into runs of whole lines. bufio.Scanner would search
// a long line again, and copy it again, for each piece that arrives.
type chunks struct {
	source io.Reader
	buffer []byte
	// pieces are the start of a line whose end has not come yet, and size is their length.
	pieces []string
	size   int
	// afterCR is set if the last piece ended in a CR, which an LF may complete.
	afterCR bool
	err     error
}

// next returns "" at the end.
func (c *chunks) next() (string, error) {
	for c.err == nil {
		piece := c.read()
		first := strings.IndexAny(piece, "\r\n")
		if first < 0 {
			c.hold(piece)
		}
		if c.size+max(0, first) > LongestLine {
			c.err = errLongLine
			break
		}
		if first < 0 {
			continue
		}
		end := strings.LastIndexAny(piece, "\r\n") + 1
		chunk := c.takeWith(piece[:end])
		c.hold(piece[end:])
		return chunk, nil
	}
	if errors.Is(c.err, io.EOF) {
		return c.takeWith(""), nil
	}
	return "", c.err
}

func (c *chunks) read() string {
	var size int
	size, c.err = c.source.Read(c.buffer)
	piece := string(c.buffer[:size])
	if piece == "" {
		return ""
	}
	endsInCR := strings.HasSuffix(piece, "\r")
	if c.afterCR {
		piece = strings.TrimPrefix(piece, "\n")
	}
	c.afterCR = endsInCR
	return piece
}

func (c *chunks) hold(piece string) {
	if piece != "" {
		c.pieces = append(c.pieces, piece)
		c.size += len(piece)
	}
}

func (c *chunks) takeWith(last string) string {
	chunk := strings.Join(append(c.pieces, last), "")
	c.pieces, c.size = nil, 0
	return chunk
}
