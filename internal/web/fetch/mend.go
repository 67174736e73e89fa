package fetch

import (
	"bufio"
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/http/httpguts"
)

const largestHead = 1 << 20

// isMalformedHead goes by the text, because net/http exports no type for these errors.
func isMalformedHead(err error) bool {
	signs := []string{"malformed MIME header", "malformed HTTP", "transfer encoding", "Content-Length"}
	return slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(err.Error(), sign) })
}

// mendHeaders makes a transport rewrite the head of each response before net/http
// reads it. A connection then serves one request, so that its head is simply its start.
func mendHeaders(t *http.Transport) {
	dial, config := t.DialContext, t.TLSClientConfig.Clone()
	t.DisableKeepAlives = true
	t.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return &mendingConn{Conn: conn}, nil
	}
	t.DialTLSContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		plain, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		own := config.Clone()
		own.ServerName, _, _ = net.SplitHostPort(address) // It has just been dialled.
		secure := tls.Client(plain, own)
		if err := secure.HandshakeContext(ctx); err != nil {
			return nil, errors.Join(err, plain.Close())
		}
		return &mendingConn{Conn: secure}, nil
	}
}

type mendingConn struct {
	net.Conn
	mended io.Reader
}

func (c *mendingConn) Read(p []byte) (int, error) {
	if c.mended == nil {
		rest := bufio.NewReader(c.Conn)
		head, err := mendHead(rest)
		if err != nil {
			return 0, err
		}
		c.mended = io.MultiReader(bytes.NewReader(head), rest)
	}
	return c.mended.Read(p)
}

// mendHead reads a response's head, and returns it without the lines that a browser passes over.
func mendHead(r *bufio.Reader) ([]byte, error) {
	var head []byte
	isChunked := false
	for left := largestHead; left > 0; {
		line, err := readLine(r, &left)
		if err != nil {
			return nil, err
		}
		name, value, isField := cleanField(line)
		switch {
		case head == nil && line == "": // Blank lines may stand before the status line.
		case head == nil:
			head = []byte(line + "\r\n")
		case line == "" && isInterim(head):
			head = nil
		case line == "" && isChunked:
			return append(head, "Transfer-Encoding: chunked\r\n\r\n"...), nil
		case line == "":
			return append(head, "\r\n"...), nil
		case strings.EqualFold(name, "Transfer-Encoding"):
			isChunked = isChunked || strings.Contains(strings.ToLower(value), "chunked")
		case strings.EqualFold(name, "Content-Length"):
			// The connection's end marks that of the body. A length that is sound still shows a body that broke off.
			if _, err := strconv.ParseUint(value, 10, 63); err == nil && !bytes.Contains(head, []byte("\nContent-Length:")) {
				head = fmt.Appendf(head, "Content-Length: %s\r\n", value)
			}
		case isField:
			head = fmt.Appendf(head, "%s: %s\r\n", name, value)
		}
	}
	return nil, errors.New("the response's header is too large")
}

// readLine reads no more than the bytes that are left, and counts them down.
func readLine(r *bufio.Reader, left *int) (string, error) {
	var line []byte
	for isPart := true; isPart && *left > 0; {
		var part []byte
		var err error
		if part, isPart, err = r.ReadLine(); err != nil {
			return "", err
		}
		line = append(line, part...)
		*left -= len(part) + 1
	}
	return string(line), nil
}

func cleanField(line string) (name, value string, isField bool) {
	name, value, hasColon := strings.Cut(line, ":")
	name = strings.TrimSpace(name)
	bytesOfValue := []byte(value)
	for i, c := range bytesOfValue {
		if c < ' ' || c == 0x7f {
			bytesOfValue[i] = ' '
		}
	}
	return name, string(bytes.Trim(bytesOfValue, " ")), hasColon && httpguts.ValidHeaderFieldName(name)
}

// isInterim spots a head such as "103 Early Hints", which the real one follows.
func isInterim(head []byte) bool {
	_, status, _ := bytes.Cut(head, []byte(" "))
	return bytes.HasPrefix(status, []byte("1"))
}
