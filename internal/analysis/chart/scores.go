package chart

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/siterank/siterank/internal/text/tabular"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Series is a named list of values.
type Series struct {
	Name   string
	Values []float64
}

// Scores is what the plot of a ranking shows.
type Scores struct {
	// Pages are the names, by falling PageRank. Each algorithm has its scores in that order.
	Pages      []string
	Algorithms []Series
	// Residuals have a value for each iteration, from the first.
	Residuals []Series
}

// namedPages is how many bars there is room for.
const namedPages = 30

// headroom keeps the highest score away from the title.
const headroom = 0.08

// Write draws a row for each algorithm: its scores for the top pages, and in a
// larger graph also for all. The residuals come last.
func (s Scores) Write(w io.Writer, format string) error {
	var plots []*plot.Plot
	for i, algorithm := range s.Algorithms {
		bars, err := s.bars(algorithm, i)
		if err != nil {
			return err
		}
		plots = append(plots, bars)
		if len(s.Pages) <= namedPages {
			continue
		}
		dots, err := allPages(algorithm, i)
		if err != nil {
			return err
		}
		plots = append(plots, dots)
	}
	residuals, err := s.residuals()
	if err != nil {
		return err
	}
	return Write(w, format, slices.Collect(slices.Chunk(append(plots, residuals), 2)), 7*vg.Inch, 4.5*vg.Inch)
}

func (s Scores) bars(algorithm Series, series int) (*plot.Plot, error) {
	count, title := len(s.Pages), algorithm.Name+" by page"
	if count > namedPages {
		count, title = namedPages, fmt.Sprintf("%s of the %d pages with most PageRank", algorithm.Name, namedPages)
	}
	p := New(title, "", algorithm.Name)
	width := min(0.5*vg.Inch, 4.2*vg.Inch/vg.Length(count))
	bars, err := plotter.NewBarChart(plotter.Values(algorithm.Values[:count]), width)
	if err != nil {
		return nil, err
	}
	bars.Color, bars.LineStyle.Width = Color(series), 0
	p.Add(bars)
	labels := barLabels(s.Pages[:count])
	p.NominalX(labels...)
	p.X.Min, p.X.Max = -0.5, float64(count)-0.5
	p.Y.Max += headroom * (p.Y.Max - p.Y.Min)
	if width := len(strings.Join(labels, "  ")); width > 70 {
		p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/2, draw.XRight, draw.YCenter
	}
	return p, nil
}

// barLabels leaves out an origin that all pages share, and the middle of a long name.
func barLabels(names []string) (labels []string) {
	const longest = 26
	origin := weburl.Origin(names[0])
	isElsewhere := func(name string) bool { return weburl.Origin(name) != origin }
	isShared := strings.Contains(origin, "://") && !slices.ContainsFunc(names, isElsewhere)
	for _, name := range names {
		if isShared {
			name = weburl.Unescape(weburl.Path(name))
		}
		runes := []rune(tabular.Plain(name))
		if len(runes) > longest {
			runes = slices.Concat(runes[:longest/2], []rune("…"), runes[len(runes)-longest/2:])
		}
		labels = append(labels, string(runes))
	}
	return labels
}

// allPages has a dot for each page, on a logarithmic axis. Far down the list, where they would overlap, it has a sample.
func allPages(algorithm Series, series int) (*plot.Plot, error) {
	const mostDotsInARow = 500
	p := New(algorithm.Name+" of all pages", "place by PageRank", algorithm.Name)
	var points plotter.XYs
	for place := 0; place < len(algorithm.Values); place += 1 + place/mostDotsInARow {
		points = append(points, plotter.XY{X: math.Log10(float64(place + 1)), Y: algorithm.Values[place]})
	}
	dots, err := plotter.NewScatter(points)
	if err != nil {
		return nil, err
	}
	dots.Color, dots.Shape, dots.Radius = Color(series), draw.CircleGlyph{}, vg.Points(1.5)
	p.Add(dots)
	p.X.Tick.Marker = Decades
	p.Y.Min = min(0, p.Y.Min)
	p.Y.Max += headroom * (p.Y.Max - p.Y.Min)
	return p, nil
}

func (s Scores) residuals() (*plot.Plot, error) {
	const least = 1e-17 // A residual of 0 has no logarithm.
	p := New("Residual by iteration", "iteration", "L1 change of the vector")
	p.Y.Tick.Marker = Decades
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 1, -1, 0
	for _, residuals := range s.Residuals {
		var points plotter.XYs
		for i, residual := range residuals.Values {
			points = append(points, plotter.XY{X: float64(i + 1), Y: math.Log10(max(least, residual))})
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, err
		}
		series := slices.IndexFunc(s.Algorithms, func(algorithm Series) bool { return strings.Contains(residuals.Name, algorithm.Name) })
		line.Color, line.Width = Color(max(0, series)), vg.Points(1.5)
		marks.Color, marks.Shape, marks.Radius = line.Color, draw.CircleGlyph{}, vg.Points(1.5)
		p.Add(line, marks)
		p.Legend.Add(residuals.Name, line)
	}
	p.Y.Min, p.Y.Max = math.Floor(p.Y.Min), math.Ceil(p.Y.Max)
	p.X.Tick.Marker = wholeTicks
	return p, nil
}

var wholeTicks = plot.TickerFunc(func(_, high float64) (ticks []plot.Tick) {
	const mostTicks = 10
	step := 1
	for i := 0; high > float64(mostTicks*step); i++ {
		step = []int{2, 5, 10}[i%3] * int(math.Pow10(i/3))
	}
	for value := 0; float64(value) <= high; value += step {
		ticks = append(ticks, plot.Tick{Value: float64(value), Label: strconv.Itoa(value)})
	}
	return ticks
})
