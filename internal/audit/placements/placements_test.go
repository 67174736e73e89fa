package placements

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func describe(text string, o Options) string {
	report, err := Read(strings.NewReader(text), o)
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, row := range report.Rows {
		part := row.URL
		if row.Impressions != nil {
			part += fmt.Sprint(" ", *row.Impressions)
		}
		if row.Cost != nil {
			part += fmt.Sprint(" ", *row.Cost)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "|")
}

func workbookOf(t *testing.T) string {
	book := excelize.NewFile()
	testenv.Check(t, book.SetSheetRow("Sheet1", "A1", &[]string{"Summary"}))
	_, err := book.NewSheet("Data")
	testenv.Check(t, err)
	for i, row := range [][]any{{"Report"}, {"Page URL", "Impressions", "Spend"}, {"a.example/x", 1200, 1234.5}, {"a.example/y", "7", 1.125}} {
		testenv.Check(t, book.SetSheetRow("Data", fmt.Sprint("B", 2*i+1), &row))
	}
	data, err := book.WriteToBuffer()
	testenv.Check(t, err)
	return data.String()
}

func TestReportsAsTheyAreReallySaved(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("Placement report\r\n\"May 1, 2026 - May 31, 2026\"\r\n" +
		"Placement\tPlacement URL\tImpr.\tImpr. (Top) %\tAvg. CPM\tCost\r\nx\ta.example/x\t\"1,200\"\t5%\t1\t\"$1,234.50\"\r\n" +
		"y\ta.example/y\t7\t--\t1\t$1.125\r\nTotal: Placements\t --\t\"1,207\"\t\t\t9\r\n")
	for _, text := range []string{
		wide, workbookOf(t), "url,impressions,cost\na.example/x,1200,1234.5\na.example/y,7,1.125\n",
		"Site;a.example\n\nSeite;Impressionen;Kosten (EUR)\na.example/x;1.200;1.234,50 €\na.example/y;7;1,125 €\nGesamt;1.207;0\nStand: Mai",
	} {
		if got := describe(text, Options{}); got != "a.example/x 1200 1234.5|a.example/y 7 1.125" {
			t.Errorf("%.60q\n gave %s", text, got)
		}
	}
	for text, want := range map[string]string{
		"/a?x=1,2\n/b": "/a?x=1,2|/b", "URL\n/c,d": "/c,d", "Report for,URL\nAccount,shop.example\nURL,Cost in EUR\n/a,2": "/a 2",
		"My pages\nhttps://a.example/x,y\n/z\n":               "https://a.example/x,y|/z",
		"Placement,Impr.\nmobileapp::1-2,5\ntotal.example,--": "mobileapp::1-2 5|total.example",
	} {
		if got := describe(text, Options{}); got != want {
			t.Errorf("%q gave %s", text, got)
		}
	}
}

func TestWhatIsAmbiguousIsNeverGuessed(t *testing.T) {
	for _, c := range []struct {
		text, refusal string
		settle        Options
		want          string
	}{
		{"url;cost\n/a;1,200", "line 2: cost: \"1,200\" is ambiguous", Options{DecimalMark: ","}, "/a 1.2"},
		{"url,cost,spend\n/a,1,2", "--cost-column", Options{CostColumn: "Spend"}, "/a 2"},
		{"url,Viewable impr.\n/a,1", "--impressions-column", Options{ImpressionsColumn: "none"}, "/a"},
		{"where,whither,impr\n/a,/b,1", "--url-column", Options{URLColumn: "where"}, "/a 1"},
		{"url,impr\n/a,1,200", "line 2: it has more cells", Options{}, ""},
		{"url,Cost (micros)\n/a,25", "--cost-column", Options{}, ""},
		{"url,Impressions (000s)\n/a,25", "--impressions-column", Options{}, ""},
		{"url,cost\n/a,$25\n/b,¥2500", "line 3: the cost", Options{}, ""},
		{"Währungscode,Placement,Kosten\nEUR,/a,5\nCHF,/b,8", "line 3: the cost", Options{}, ""},
		{"url,Cost (EUR)\n/a,5\nurl,Cost (USD)\n/b,8", "line 3: a second table", Options{}, ""},
		{"url,impr\n/a,1.5", "not a count", Options{}, ""},
		{"url,impr\n", "no placements", Options{}, ""},
	} {
		if got := describe(c.text, Options{}); !strings.Contains(got, c.refusal) {
			t.Errorf("%q gave %s", c.text, got)
		}
		if got := describe(c.text, c.settle); c.want != "" && got != c.want {
			t.Errorf("%q with %+v gave %s", c.text, c.settle, got)
		}
	}
}

func TestAReportPastTheLimitIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.csv")
	testenv.Check(t, os.WriteFile(path, []byte("URL,Cost\n"+strings.Repeat("/a,1\n", mostRows+100)), 0o600))
	if _, err := ReadFile(path, Options{}); !errors.Is(err, errTooLarge) {
		t.Errorf("got %v", err)
	}
}
