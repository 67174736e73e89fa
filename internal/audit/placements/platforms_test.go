package placements

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestEachPlatformsLayout(t *testing.T) {
	const want = "news.example/a 1200 30.5"
	for platform, text := range map[string]string{
		"Google Ads": "Placement,Placement url,Final URL,Currency code,Impr.,Avg. CPM,Cost\n" +
			"news.example,news.example/a,https://shop.example/buy,USD,\"1,200\",2.1,30.50\nTotal: Account, --, --,USD,\"9,000\",1,99.00",
		"in German":     "Placement;Placement-URL;Währungscode;Impr.;Kosten\nx;news.example/a;EUR;1.200;30,50\nGesamt: Konto;--;EUR;1.200;30,50",
		"in French":     "Emplacement,URL de l'emplacement,Impr.,Coût\nx,news.example/a,1\u202f200,\"30,50\"\nTotal\u00a0: Compte,--,1200,\"30,50\"",
		"in Spanish":    "Emplazamiento,URL del emplazamiento,Código de moneda,Impr.,Coste\nx,news.example/a,EUR,1.200,\"30,50\"",
		"in Portuguese": "Posicionamento,URL do posicionamento,Impressões,Custo\nx,news.example/a,1.200,\"R$ 30,50\"",
		"in Italian":    "Posizionamento,URL posizionamento,Impressioni,Costo\nx,news.example/a,1.200,\"30,50\"\nTotale: account,--,1.200,\"30,50\"",
		"in Japanese":   "レポート\nプレースメント,プレースメントの URL,表示回数,費用\nx,news.example/a,\"1,200\",30.5\n合計：アカウント,--,\"1,200\",30.5",
		"Display & Video 360": "App/URL,Impressions,Media Cost (Advertiser Currency),Total Media Cost (USD),Total Media Cost (Advertiser Currency)\n" +
			"news.example/a (4711),1200,25,33,30.5\n,1200,25,33,30.5\n\nReport Time:,2026/10/01 04:00\nFilter by Partner ID:,77",
		"Campaign Manager 360": "Weekly\nAccount ID,5\n\nReport Fields\nSite (CM360),Placement,Domain,Impressions,Media Cost\n" +
			"Exchange,728x90 ROS,news.example/a,1200,30.5\nGrand Total:,---,---,1200,30.5",
		"The Trade Desk": "Site,Impressions,Media Cost (Adv Currency),Advertiser Cost (Adv Currency)\nnews.example/a,1200,20,30.5",
		"Microsoft": strings.Repeat("\"A title\"\n", 9) + "\"PublisherUrl\",\"Impressions\",\"Spend\"\n\"news.example/a\",\"1200\",\"30.50\"\n" +
			"\"©2026 Microsoft Corporation. All rights reserved. \"",
		"Xandr":            "day,placement,site_domain,imps,booked_revenue,media_cost\n20.12.2026,ROS,news.example/a,1200,40,30.5",
		"Taboola":          "Site,Site Name,Site URL,Impressions,Viewable Impressions,Spent\nnews-x,The News,news.example/a,1200,700,30.5",
		"Outbrain":         "Publisher,Section,URL,Impressions,Clicks,Spend\nThe News,Home,news.example/a,1200,9,$30.50",
		"an unknown one":   "Campaign,Where,Impressions,Cost\n#1 shop.example,news.example/a,1200,30.5",
		"a sheet's result": "URL,Impressions,Cost\nnews.example/a,1200.0000000000002,30.5",
	} {
		if got := describe(text, Options{}); got != want {
			t.Errorf("%s: %s", platform, got)
		}
	}
}

func TestARowMayNameASiteAndNoPage(t *testing.T) {
	for text, want := range map[string][]bool{
		"URL\nnews.example\nhttp://news.example\nnews.example/\nnews.example/a": {true, true, false, false},
		"URL\nhttps://news.example/\nhttps://other.example/":                    {true, true},
		"URL\nhttps://news.example/":                                            {false},
	} {
		report, err := Read(strings.NewReader(text), Options{})
		testenv.Check(t, err)
		for i, row := range report.Rows {
			if row.IsSite != want[i] {
				t.Errorf("%q: row %d is a site: %v", text, i, row.IsSite)
			}
		}
	}
}

func TestEveryCentIsInOnePlacementOrInATotal(t *testing.T) {
	names := [][2]string{
		{"news.example", "http://news.example/a"}, {"news.example", " --"}, {"Gmail", " --"}, {"Total Battle", "mobileapp::2-x"},
		{"Total Battle", ""}, {"", ""}, {"#1 Quiz", "--"}, {"Sum Puzzle", "--"}, {"anonymous.google", ""}, {"(not set)", "(not set)"},
	}
	rapid.Check(t, func(t *rapid.T) {
		text, count, cents := "Report\nPlacement,Placement url,Impr.,Cost\nx,/first,1,0.01\n", 1, 1
		for i, name := range rapid.SliceOfN(rapid.SampledFrom(names), 0, 12).Draw(t, "rows") {
			// Each count is more than all before it, so that no row is by chance the sum of others.
			impressions, cost := 3<<(2*i), rapid.IntRange(0, 99_999).Draw(t, "cents")
			text += fmt.Sprintf("%s,%s,%d,%.2f\n", name[0], name[1], impressions, float64(cost)/100)
			count, cents = count+impressions, cents+cost
		}
		labels := rapid.SliceOfN(rapid.SampledFrom([]string{"", "Total", "Total: Account", "Total placements", "合計"}), 0, 2).Draw(t, "totals")
		for _, label := range labels {
			text += fmt.Sprintf("%s,,%d,%.2f\n", label, count, float64(cents)/100)
		}
		report, err := Read(strings.NewReader(text), Options{})
		if err != nil {
			t.Fatal(err)
		}
		var read sums
		for _, row := range report.Rows {
			read.add(row)
		}
		if math.Round(100*read.cost) != float64(cents) || read.impressions != float64(count) || len(report.Totals) != len(labels) {
			t.Fatalf("%+v and %d totals from\n%s", read, len(report.Totals), text)
		}
	})
}
