package fetch

import (
	"errors"
	"io"
	"strings"

	"github.com/dustin/go-humanize"
)

// cappedBody decodes a body up to a limit. At the limit or on a failure it notes
// why and ends cleanly, so that what did arrive can still be read.
type cappedBody struct {
	raw      io.Reader
	encoding string
	limit    int64
	cut      *error

	decoded io.Reader
	read    int64
}

func (b *cappedBody) Read(p []byte) (n int, err error) {
	if *b.cut != nil {
		return 0, io.EOF
	}
	if b.decoded == nil {
		b.decoded, err = decode(b.raw, b.encoding)
	}
	if err == nil {
		// One byte more than fits tells a body at the limit from one beyond it.
		n, err = b.decoded.Read(p[:min(int64(len(p)), b.limit-b.read+1)])
	}
	if b.read += int64(n); b.read > b.limit {
		n, err = n-1, &Failure{Cause: TooLarge, text: "larger than " + humanize.IBytes(uint64(b.limit))}
	}
	if err == nil {
		return n, nil
	}
	if !errors.Is(err, io.EOF) {
		*b.cut = err
	}
	b.decoded = strings.NewReader("")
	return n, io.EOF
}
