// Package chart draws plots into a PNG, SVG or PDF file.
package chart

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/brewer"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Format returns the picture format that a file's name asks for.
func Format(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if !slices.Contains([]string{"png", "svg", "pdf"}, format) {
		return "", fmt.Errorf("a plot cannot be written to %q: name a .png, .svg or .pdf file", path)
	}
	return format, nil
}

// Write draws rows of plots, each of which gets the given size. A row may end in nil.
func Write(w io.Writer, format string, rows [][]*plot.Plot, width, height vg.Length) error {
	columns := len(rows[0])
	canvas, err := draw.NewFormattedCanvas(vg.Length(columns)*width, vg.Length(len(rows))*height, format)
	if err != nil {
		return err
	}
	const pad = 4 * vg.Millimeter
	tiles := draw.Tiles{Rows: len(rows), Cols: columns, PadX: 2 * pad, PadY: 2 * pad, PadTop: pad, PadBottom: pad, PadLeft: pad, PadRight: pad}
	whole := draw.New(canvas)
	for y, row := range rows {
		for x, p := range row {
			if p != nil {
				p.Draw(tiles.At(whole, x, y))
			}
		}
	}
	_, err = canvas.WriteTo(w)
	return err
}

// New returns a plot with a grid.
func New(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Legend.Top = true
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 220}, color.Gray{Y: 220}
	p.Add(grid)
	return p
}

// Decades are the ticks of an axis that holds logarithms. They show the values.
var Decades = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
	for power := math.Ceil(low); power <= high; power++ {
		ticks = append(ticks, plot.Tick{Value: power, Label: fmt.Sprintf("%g", math.Pow10(int(power)))})
	}
	return ticks
})

// Color returns the colour of a series, by its number.
func Color(series int) color.Color {
	const colors = 8
	palette, _ := brewer.GetPalette(brewer.TypeQualitative, "Dark2", colors) // It has that many.
	return palette.Colors()[series%colors]
}
