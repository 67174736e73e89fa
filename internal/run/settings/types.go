package settings

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/text/textfile"
)

// size is a number of bytes, written as 512MB or 2GiB.
type size int64

func (s *size) Type() string { return "size" }

func (s *size) Set(text string) error {
	bytes, err := humanize.ParseBytes(text)
	if err != nil || bytes == 0 || bytes > math.MaxInt64 {
		return errors.New("use a size such as 512MB or 2GiB")
	}
	*s = size(bytes)
	return nil
}

// String is exact, so that a saved setting reads back the same.
func (s *size) String() string {
	value, unit := int64(*s), "B"
	for _, larger := range []string{"KiB", "MiB", "GiB"} {
		if value == 0 || value%1024 != 0 {
			break
		}
		value, unit = value/1024, larger
	}
	return strconv.FormatInt(value, 10) + unit
}

// depth is a number of clicks, or none.
type depth int

func (d *depth) Type() string { return "int" }

func (d *depth) Set(text string) error {
	if text == "none" {
		*d = -1
		return nil
	}
	clicks, err := strconv.Atoi(text)
	if err != nil || clicks < 0 {
		return errors.New("use 0 or more, or none")
	}
	*d = depth(clicks)
	return nil
}

func (d *depth) String() string {
	if *d < 0 {
		return "none"
	}
	return strconv.Itoa(int(*d))
}

// fileText is the content of a file. A saved run holds the text itself, which
// ends in a line end as no file name does.
type fileText string

func (f *fileText) Type() string   { return "file" }
func (f *fileText) String() string { return string(*f) }

func (f *fileText) Set(text string) (err error) {
	if text != "" && !strings.HasSuffix(text, "\n") {
		text, _, err = textfile.ReadFile(text)
		text += "\n"
	}
	*f = fileText(text)
	return err
}

// modelName is "reader" if set, and else "links".
type modelName bool

func (m *modelName) Type() string { return "name" }

func (m *modelName) Set(text string) error {
	if text != "links" && text != "reader" {
		return errors.New("use links or reader")
	}
	*m = text == "reader"
	return nil
}

func (m *modelName) String() string {
	if *m {
		return "reader"
	}
	return "links"
}

// decimal is a whole number in which leading zeros mean nothing. pflag's own would read 010 as 8.
type decimal int

// IntVar defines a flag for a whole number.
func IntVar(f *pflag.FlagSet, into *int, name string, value int, usage string) {
	*into = value
	f.Var((*decimal)(into), name, usage)
}

func (d *decimal) Type() string   { return "int" }
func (d *decimal) String() string { return strconv.Itoa(int(*d)) }

func (d *decimal) Set(text string) error {
	number, err := strconv.Atoi(strings.ReplaceAll(text, "_", ""))
	if err != nil {
		// A prefix such as 0x says its base in so many words.
		prefixed, err := strconv.ParseInt(text, 0, 0)
		if err != nil {
			return errors.New("use a whole number")
		}
		number = int(prefixed)
	}
	*d = decimal(number)
	return nil
}
