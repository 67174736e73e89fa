package layers

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func weightsOf(g *Graph) string {
	var links []string
	for link, weight := range g.eachLink {
		links = append(links, g.Names[link.From]+g.Names[link.To]+"="+weight)
	}
	return strings.Join(links, " ")
}

func TestWeightsAreReadHoweverTheyAreWritten(t *testing.T) {
	const want = "AB=0.75 AC=0.25 BA=1"
	for text, column := range map[string]string{
		"A B 3\nA C 1\nB A 5\nC A 0":                           "",
		"A B 1\nA C 1\nB A 1e308\nB A 1e308\nA B 2":            "",
		"weight,source,target\n3,A,B\n1,A,C\n1,B,A":            "",
		"source;target;count\nA;B;1,5\nA;C;0,5\nB;A;1.200":     "",
		"source,target,year,Clicks\nA,B,1,6\nA,C,1,2\nB,A,1,9": "clicks",
	} {
		g, err := Read(strings.NewReader(text), ReadOptions{Weighted: true, WeightColumn: column})
		if err != nil || weightsOf(g) != want {
			t.Fatalf("%q: error %v", text, err)
		}
		for _, format := range []Format{Edges, CSV, CSR} {
			var file bytes.Buffer
			testenv.Check(t, g.Write(&file, format, nil))
			if back, err := Read(&file, ReadOptions{Weighted: true}); err != nil || weightsOf(back) != want {
				t.Errorf("as %s: error %v", format, err)
			}
		}
	}
	matrix, err := Read(strings.NewReader("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 1 3"), ReadOptions{Weighted: true})
	if err != nil || weightsOf(matrix) != "11=0.25 12=0.75 21=1" {
		t.Errorf("matrix %s, error %v", weightsOf(matrix), err)
	}
}

func TestABadWeightIsRefusedByItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"A B 1\nB A -2":      "line 2: the weight -2 is negative",
		"A B 1\nB A heavy":   `line 2: the weight "heavy" is not a number`,
		"A B 1\nB A NaN":     "line 2",
		"A B 1\nB A":         "line 2",
		"A;B;1\nB;A;1,200":   "ambiguous",
		"source,target\nA,B": "no column of weights",
		"A: B C\nB: A":       "holds no weights",
	} {
		if _, err := Read(strings.NewReader(text), ReadOptions{Weighted: true}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}
