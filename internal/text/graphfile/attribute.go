package graphfile

import (
	"cmp"
	"fmt"

	"github.com/siterank/siterank/internal/text/textfile"
)

// attribute reads the weights of a format in which a link may or may not have one.
type attribute struct {
	*reader
	name          string
	with, without int
	// isUneven is set once a weight is not 1.
	isUneven bool
}

// newAttribute takes the name that the user gave, or else the format's own.
func (r *reader) newAttribute(name string) *attribute {
	return &attribute{reader: r, name: cmp.Or(r.WeightColumn, name)}
}

// read takes a link's weight as text, or "" if it has none. Such a link weighs 1.
func (a *attribute) read(text string) (float64, error) {
	text = textfile.Trim(text)
	if text == "" {
		a.without++
		return 1, nil
	}
	a.with++
	weight, err := parseWeight(text, '.')
	a.isUneven = a.isUneven || weight != 1
	if !a.Weighted {
		return 1, nil
	}
	return weight, err
}

func (a *attribute) conclude() error {
	switch {
	case !a.Weighted && a.isUneven:
		a.Notef("its links have weights, which are ignored: %s", weightHint)
	case !a.Weighted:
	case a.with == 0 && a.without > 0:
		return fmt.Errorf("no link has a %q: name another attribute with --weight-column, or leave out --weighted", a.name)
	case a.without > 0:
		a.Notef("%d of its links have no %q, and weigh 1", a.without, a.name)
	}
	if a.Weighted {
		a.file.WeightColumn = a.name
	}
	return nil
}
