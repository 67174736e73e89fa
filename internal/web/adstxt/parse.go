// Package adstxt reads ads.txt 1.1 and sellers.json, the IAB Tech Lab's lists of who may sell a site's ads.
package adstxt

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// File is a parsed ads.txt.
type File struct {
	Records []Record
	// Variables are by name, in lower case.
	Variables map[string][]string
	Warnings  []Warning

	listed map[[2]string]bool
}

// Record authorises one seller account.
type Record struct {
	Line            int
	System, Account string
	Direct          bool
}

// Warning is a fault of one line.
type Warning struct {
	Line int
	Text string
}

// Declares is false for a file without any record, which says nothing. A
// placeholder record does declare something: that nobody is authorised.
func (f *File) Declares() bool { return len(f.Records) > 0 }

// Authorizes reports whether a record lists the account.
func (f *File) Authorizes(system, account string) bool {
	return f.listed[[2]string{system, strings.ToLower(account)}]
}

var (
	domain   = regexp.MustCompile(`^([a-z0-9_-]+\.)+[a-z][a-z0-9-]+$`)
	variable = regexp.MustCompile(`^([A-Za-z]+)\s*=\s*(.*)$`)
	// record finds records even where they are glued together, or trail a note.
	record = regexp.MustCompile(`(?i)([^\s,]+)\s*,\s*([^,]*[^\s,])\s*,\s*(direct|reseller)`)
	// certification is what may follow a record, with the start of a record that is glued on.
	certification = regexp.MustCompile(`^\s*(,\s*[\w.+-]*\s*)?$`)
	gluedID       = regexp.MustCompile(`^[0-9a-f]{16}|^[0-9a-f]+(google\.com)$`)
)

// Parse keeps all that it can read, and warns of the rest.
func Parse(text string) *File {
	f := &File{Variables: map[string][]string{}, listed: map[[2]string]bool{}}
	lines, err := textfile.NewLines(strings.NewReader(text))
	if err == nil {
		for line := range lines.All {
			f.parseLine(line)
		}
		err = lines.Err()
	}
	if err != nil {
		f.warn(1, "the file could not be read to its end: %v", err)
	}
	return f
}

func (f *File) warn(line int, format string, args ...any) {
	f.Warnings = append(f.Warnings, Warning{line, fmt.Sprintf(format, args...)})
}

func (f *File) parseLine(line textfile.Line) {
	text, _, _ := strings.Cut(line.Text, "#")
	visible := strings.Map(func(r rune) rune {
		if r > '~' && textfile.IsSpace(r) {
			return -1
		}
		return r
	}, text)
	if strings.TrimSpace(visible) == "" {
		return
	} else if visible != text {
		f.warn(line.Number, "it holds an invisible character, which some buyers will not pass over")
	}
	if match := variable.FindStringSubmatch(strings.TrimSpace(visible)); match != nil {
		f.parseVariable(line.Number, strings.ToLower(match[1]), match[2])
		return
	}
	visible, _, _ = strings.Cut(visible, ";") // extension data
	matches := record.FindAllStringSubmatchIndex(visible, -1)
	switch {
	case matches == nil:
		f.warn(line.Number, "%q is not a record: write system, account, DIRECT or RESELLER", line.Excerpt())
	case len(matches) > 1:
		f.warn(line.Number, "%d records share the line", len(matches))
	case strings.TrimSpace(visible[:matches[0][0]]) != "" || !certification.MatchString(visible[matches[0][1]:]):
		f.warn(line.Number, "%q has text beside its record: put a # before a note", line.Excerpt())
	}
	for i, m := range matches {
		system := strings.ToLower(decoded(visible[m[2]:m[3]]))
		if i > 0 {
			system = gluedID.ReplaceAllString(system, "$1")
		}
		if !domain.MatchString(system) {
			f.warn(line.Number, "%q is not a domain", system)
			continue
		}
		r := Record{line.Number, system, decoded(visible[m[4]:m[5]]), strings.EqualFold(visible[m[6]:m[7]], "direct")}
		f.Records, f.listed[[2]string{r.System, strings.ToLower(r.Account)}] = append(f.Records, r), true
	}
}

// decoded undoes the URL encoding by which a field may hold a comma or a space.
func decoded(field string) string {
	plain, err := url.PathUnescape(field)
	if err != nil {
		return field
	}
	return strings.TrimSpace(plain)
}

func (f *File) parseVariable(line int, name, value string) {
	switch name {
	case "contact":
	case "subdomain", "inventorypartnerdomain", "ownerdomain", "managerdomain":
		value, _, _ = strings.Cut(strings.ToLower(value), ",") // a manager's country
		if value = strings.TrimSpace(value); !domain.MatchString(value) {
			f.warn(line, "%s=%q is not a domain", name, value)
			return
		}
	default:
		f.warn(line, "the variable %q is unknown", name)
		return
	}
	if name == "ownerdomain" && f.Variables[name] != nil {
		f.warn(line, "only the first OWNERDOMAIN counts")
		return
	}
	f.Variables[name] = append(f.Variables[name], value)
}
