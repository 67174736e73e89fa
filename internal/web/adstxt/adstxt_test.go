package adstxt

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestParseKeepsTheRecordsAndNamesTheFaults(t *testing.T) {
	f := Parse("\ufeff# a comment\rA.example, 1, direct, f08c47fec0942fa0 # note\r\nb.example,\u00a02,RESELLER\n\nc.example, 3, RESELLER;x=y\n" +
		"d.example, 4, DIRECT\t>> note\ne.example, 5, DIRECT, f08c47fec0942fa0f.example, 6, RESELLER,\nRubicon:\ng.example, 7\n" +
		"OwnerDomain=a.example\nOWNERDOMAIN=b.example\nmanagerdomain = m.example, DE\nnot a domain, 8, DIRECT\n")
	if got := fmt.Sprint(f.Records); got != "[{2 a.example 1 true} {3 b.example 2 false} {5 c.example 3 false} {6 d.example 4 true} "+
		"{7 e.example 5 true} {7 f.example 6 false}]" || !f.Authorizes("b.example", "2") || f.Authorizes("b.example", "1") {
		t.Errorf("records %s", got)
	}
	var lines []int
	for _, warning := range f.Warnings {
		lines = append(lines, warning.Line)
	}
	if fmt.Sprint(lines, f.Variables) != "[3 6 7 8 9 11 13 13] map[managerdomain:[m.example] ownerdomain:[a.example]]" {
		t.Errorf("warnings %v, variables %v", f.Warnings, f.Variables)
	}
	if Parse("# nothing").Declares() || !Parse("placeholder.example.com, placeholder, DIRECT, placeholder").Declares() {
		t.Error("an empty file must declare nothing, and a placeholder something")
	}
}

func FuzzParse(f *testing.F) {
	f.Add("a.example, 1, DIRECT, x\ncontact=a")
	f.Fuzz(func(t *testing.T, text string) {
		file := Parse(text)
		for _, r := range file.Records {
			if !file.Authorizes(r.System, r.Account) || r.Line < 1 {
				t.Errorf("record %+v", r)
			}
		}
	})
}

func TestPublicFiles(t *testing.T) {
	names, err := filepath.Glob(testenv.Data(t, "ads/adstxt/*.txt"))
	testenv.Check(t, err)
	testenv.FoundCases(t, len(names), 10)
	for _, name := range names {
		text, err := os.ReadFile(name)
		testenv.Check(t, err)
		f, lines := Parse(string(text)), strings.Count(string(text), "\n")+1
		t.Logf("%s: %d records, %d warnings", filepath.Base(name), len(f.Records), len(f.Warnings))
		if len(f.Records) == 0 || len(f.Warnings) > 0 && f.Warnings[len(f.Warnings)-1].Line > lines {
			t.Errorf("%s: warnings %v", name, f.Warnings)
		}
	}
}

func TestReadSellers(t *testing.T) {
	const file = "\ufeff" + `{"identifiers": [{"sellers": 1}], "sellers": [{"seller_id": 12345678901234567890, "seller_type": "both"},
		{"seller_id": "Pub-1", "name": null, "is_confidential": 1}, {"seller_id": "unwanted"}]}`
	sellers, err := ReadSellers(strings.NewReader(file), map[string]bool{"12345678901234567890": true, "pub-1": true})
	if fmt.Sprint(sellers, err) != "map[12345678901234567890:{12345678901234567890 both  } pub-1:{Pub-1   }] <nil>" {
		t.Errorf("sellers %v, error %v", sellers, err)
	}
	for _, bad := range []string{"<html>", "{}", file[:len(file)-2]} {
		if _, err := ReadSellers(strings.NewReader(bad), nil); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}
