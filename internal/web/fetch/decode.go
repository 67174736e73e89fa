package fetch

import (
	"bufio"
	"cmp"
	"compress/flate"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/zstd"
)

const (
	mostEncodings = 3
	gzipMagic     = "\x1f\x8b"
	gzipTrailer   = 8
	zlibHeader    = 2
	// RFC 9659 sets this limit for zstd on the web.
	largestZstdWindow = 8 << 20
)

// decode undoes a Content-Encoding. Like browsers, it passes over unknown names,
// and asks for no checksum at the end of the data.
func decode(body io.Reader, encoding string) (io.Reader, error) {
	if encoding == "" {
		return body, nil
	}
	names := strings.Split(strings.ToLower(encoding), ",")
	if len(names) > mostEncodings {
		return nil, errors.New("compressed too many times")
	}
	wire := &watchedReader{Reader: body}
	body = wire
	for _, name := range slices.Backward(names) {
		var err error
		switch strings.TrimSpace(name) {
		case "gzip", "x-gzip":
			body = ungzip(bufio.NewReader(body))
		case "deflate":
			body = inflate(bufio.NewReader(body))
		case "br":
			body = brotli.NewReader(body)
		case "zstd":
			// With a concurrency of 1 the decoder starts no goroutine, and needs no closing.
			body, err = zstd.NewReader(body, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestZstdWindow))
		}
		if err != nil {
			return nil, err
		}
	}
	return &unpacked{Reader: body, wire: wire, encoding: encoding}, nil
}

// watchedReader remembers how its stream ended.
type watchedReader struct {
	io.Reader
	count int
	err   error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	w.count += n
	w.err = cmp.Or(w.err, err)
	return n, err
}

// unpacked tells damaged data, which a retry would not mend, from a connection that broke.
type unpacked struct {
	io.Reader
	wire     *watchedReader
	encoding string
}

func (u *unpacked) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return n, err
	case u.wire.err != nil && !errors.Is(u.wire.err, io.EOF):
		return n, u.wire.err
	case u.wire.count == 0:
		return n, io.EOF // An empty body is empty in every encoding.
	}
	return n, &Failure{Cause: Other, text: "its " + u.encoding + " data is damaged", err: err}
}

func startsWith(r *bufio.Reader, prefix string) bool {
	head, _ := r.Peek(len(prefix)) // A shorter stream does not match.
	return string(head) == prefix
}

// ungzip takes a body that is not packed after all as it is.
func ungzip(packed *bufio.Reader) io.Reader {
	if !startsWith(packed, gzipMagic) {
		return packed
	}
	return &gzipMembers{packed: packed}
}

// gzipMembers reads one gzip member after another, and stops at anything else.
type gzipMembers struct {
	packed *bufio.Reader
	member io.Reader
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	if g.member == nil {
		if !startsWith(g.packed, gzipMagic) {
			return 0, io.EOF
		}
		// From a buffered reader this takes exactly the header. Its own Read would insist on the trailer.
		if _, err := gzip.NewReader(g.packed); err != nil {
			return 0, err
		}
		g.member = flate.NewReader(g.packed)
	}
	n, err := g.member.Read(p)
	if errors.Is(err, io.EOF) {
		_, _ = g.packed.Discard(gzipTrailer) // It may be missing.
		g.member, err = nil, nil
	}
	return n, err
}

// inflate reads deflate data with or without its zlib wrapper.
func inflate(packed *bufio.Reader) io.Reader {
	// RFC 1950: the method is 8, and the two bytes of the header are a multiple of 31.
	head, err := packed.Peek(zlibHeader)
	if err == nil && head[0]&0x0f == 8 && binary.BigEndian.Uint16(head)%31 == 0 {
		_, _ = packed.Discard(zlibHeader) // They were just peeked.
	}
	return flate.NewReader(packed)
}
