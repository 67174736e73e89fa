// Package textfile reads text files however they were saved: compressed, with a
// byte order mark, in UTF-16 or Windows-1252, with any line ends.
package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const bufferSize = 64 << 10

var errCutShort = errors.New("the compressed file is cut short: download or copy it again")

// Unzip removes up to three layers of gzip, if there are any.
func Unzip(r io.Reader) (*bufio.Reader, error) {
	for range 4 {
		buffered := bufio.NewReaderSize(r, bufferSize)
		if head, _ := buffered.Peek(2); string(head) != "\x1f\x8b" { // a read error comes back on the next read
			return buffered, nil
		}
		var err error
		if r, err = gzip.NewReader(buffered); err != nil {
			return nil, fmt.Errorf("unpack gzip: %w", err)
		}
	}
	return nil, errors.New("it is compressed too many times")
}

// Decode unzips a stream and turns UTF-16 and UTF-32 into UTF-8.
func Decode(r io.Reader) (io.Reader, error) {
	buffered, err := Unzip(r)
	if err != nil {
		return nil, err
	}
	head, _ := buffered.Peek(256)
	for magic, kind := range map[string]string{
		"PK\x03\x04": "a zip archive or a workbook", "\xd0\xcf\x11\xe0": "an old Excel workbook", "%PDF-": "a PDF",
		"SQLite format 3": "a database", "BZh9": "a bzip2 archive", "\xfd7zXZ": "an xz archive", "\x28\xb5\x2f\xfd": "a zstd archive",
	} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return nil, fmt.Errorf("it is %s: unpack it, or save it as CSV", kind)
		}
	}
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(buffered), nil
	}
	return buffered, nil
}

// ReadFile is [ReadAll] for a small file.
func ReadFile(path string) (text string, legacy int, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "", 0, err
	}
	if text, legacy, err = ReadAll(bytes.NewReader(data)); err != nil {
		return "", 0, fmt.Errorf("%s: %w", path, err)
	}
	return text, legacy, nil
}

// ReadAll returns a text in UTF-8, with plain line ends, and the
// first line that had to be read as Windows-1252, or 0.
func ReadAll(r io.Reader) (text string, legacy int, err error) {
	decoded, err := Decode(r)
	if err != nil {
		return "", 0, err
	}
	var whole strings.Builder
	if _, err := io.Copy(&whole, decoded); errors.Is(err, io.ErrUnexpectedEOF) {
		return "", 0, errCutShort
	} else if err != nil {
		return "", 0, err
	}
	text = strings.ReplaceAll(whole.String(), "\ufeff", "")
	text = strings.ReplaceAll(text, "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")
	if utf8.ValidString(text) {
		return text, 0, nil
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if !utf8.ValidString(line) {
			lines[i], legacy = fromWindows1252(line), cmp.Or(legacy, i+1)
		}
	}
	return strings.Join(lines, "\n"), legacy, nil
}

func fromWindows1252(line string) string {
	text, _ := charmap.Windows1252.NewDecoder().String(line) // every byte decodes
	return text
}

// LegacyNote words the guess that a line which is not UTF-8 calls for.
func LegacyNote(line int) string {
	return fmt.Sprintf("line %d is not UTF-8, and was read as Windows-1252", line)
}

// wideEncoding goes by the byte order mark, or else by the zero byte beside each Latin letter.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case has("\xff\xfe\x00\x00") || has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe") || !has("\xfe\xff") && zeros[1] > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case has("\xfe\xff") || zeros[0] > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
