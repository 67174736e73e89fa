package tabular

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
)

var columns = []Column[string]{
	Text("title", func(s string) string { return s }),
	Int("bytes", func(s string) int { return len(s) }),
}

func TestTextIsAlignedAndHoldsNoControlCodes(t *testing.T) {
	var out strings.Builder
	testenv.Check(t, WriteText(&out, columns, []string{"日本語", "\x1b[2J\u009b\n\u202e"}))
	if want := "TITLE    BYTES\n日本語       9\n�[2J� �     10\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func TestCSVHoldsNoFormulas(t *testing.T) {
	var out strings.Builder
	testenv.Check(t, WriteCSV(&out, columns, []string{"=1+1", "\t@a", "-2+a", "-2", "a,b"}))
	if want := "title,bytes\n'=1+1,4\n' @a,3\n'-2+a,4\n-2,2\n\"a,b\",3\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func TestJSONEscapesControlCodesAndLosesNothing(t *testing.T) {
	const text = "a\x1b\x7f\u009b\u202e&é"
	var out strings.Builder
	testenv.Check(t, WriteJSON(&out, text))
	var back string
	testenv.Check(t, json.Unmarshal([]byte(out.String()), &back))
	if want := `"a\u001b\u007f\u009b\u202e&é"` + "\n"; out.String() != want || back != text {
		t.Errorf("got %q, which reads back as %q", &out, back)
	}
}
