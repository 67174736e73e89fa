package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/text/tabular"
)

// layoutRow is a measured page on one screen, or a page that could not be measured.
type layoutRow struct {
	url, screen string
	view        *page.View
	remark      string
}

func layoutRows(measured []audit.Measurement) (rows []layoutRow) {
	add := func(url, visit string, l page.Layout) {
		if l.Problem != "" {
			rows = append(rows, layoutRow{url: url, screen: "both" + visit, remark: "not measurable: " + l.Problem})
			return
		}
		remark := strings.Join(l.Caveats, "; ")
		rows = append(rows, layoutRow{url, "phone" + visit, l.Mobile, remark}, layoutRow{url, "desktop" + visit, l.Desktop, ""})
	}
	for _, m := range measured {
		add(m.URL, "", m.Layout.Layout)
		if m.Paid != nil {
			add(m.URL, ", paid", *m.Paid)
		}
	}
	return rows
}

func viewColumn(name string, write func(*page.View) string) tabular.Column[layoutRow] {
	return tabular.Figure(name, func(r layoutRow) string {
		if r.view == nil {
			return ""
		}
		return write(r.view)
	})
}

var layoutColumns = []tabular.Column[layoutRow]{
	tabular.Text("screen", func(r layoutRow) string { return r.screen }),
	viewColumn("slots", func(v *page.View) string { return strconv.Itoa(len(v.Slots)) }),
	viewColumn("density", func(v *page.View) string { return percent(v.Density) }),
	viewColumn("in view", func(v *page.View) string { return strconv.Itoa(v.AdsInView) }),
	viewColumn("refresh", func(v *page.View) string {
		if slot, refreshes := audit.Fastest(v); refreshes {
			return fmt.Sprintf("%v s", *slot.RefreshSeconds)
		}
		return "none"
	}),
	tabular.Text("page", func(r layoutRow) string {
		if r.remark == "" {
			return r.url
		}
		return fmt.Sprintf("%s (%s)", r.url, r.remark)
	}),
}

func printUnseen(o *output, r audit.Report) {
	if len(r.Layouts) == 0 {
		o.fact("Not seen", "density, refresh and hidden slots, which --layout N measures in a browser; real viewability and traffic")
	} else {
		o.fact("Not seen", "real ads, real viewability, refresh by the ad server, and traffic")
	}
}
