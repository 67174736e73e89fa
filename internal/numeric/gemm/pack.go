package gemm

import (
	"sync"

	"github.com/siterank/siterank/internal/numeric/sysmem"
)

// operand views a matrix as lines (rows of A, columns of B) of terms.
type operand struct {
	data               []float64
	lineStep, termStep int
}

func newOperand(data []float64, stride int, termsAdjacent bool) operand {
	if termsAdjacent {
		return operand{data: data, lineStep: stride, termStep: 1}
	}
	return operand{data: data, lineStep: 1, termStep: stride}
}

func (o operand) from(line, term int) operand {
	o.data = o.data[line*o.lineStep+term*o.termStep:]
	return o
}

// pack copies scale·o into panels of width lines, each stored term by term.
// The last panel is padded with zeros.
func (o operand) pack(dst []float64, lines, depth, width int, scale float64) {
	if ragged := lines % width; ragged != 0 {
		clear(dst[(lines-ragged)*depth:][:width*depth])
	}
	whole := lines - lines%width
	switch {
	case width%4 != 0:
		whole = 0
	case o.termStep == 1:
		o.packAcross(dst, whole, depth, width, scale)
	default:
		o.packAlong(dst, whole, depth, width, scale)
	}
	for line := whole; line < lines; line++ {
		panel, src := dst[line/width*width*depth+line%width:], o.data[line*o.lineStep:]
		for term := range depth {
			panel[term*width] = scale * src[term*o.termStep]
		}
	}
}

// packAcross interleaves four lines at a time, whose terms are adjacent.
func (o operand) packAcross(dst []float64, lines, depth, width int, scale float64) {
	for line := 0; line < lines; line += 4 {
		panel, src := dst[line/width*width*depth+line%width:], o.data[line*o.lineStep:]
		a, b, c, d := src[:depth], src[o.lineStep:][:depth], src[2*o.lineStep:][:depth], src[3*o.lineStep:][:depth]
		for term := range a {
			to := (*[4]float64)(panel[term*width:])
			to[0], to[1], to[2], to[3] = scale*a[term], scale*b[term], scale*c[term], scale*d[term]
		}
	}
}

// packAlong copies adjacent lines. Taking a few terms at a time keeps both the
// reads and the writes in runs that the prefetcher follows.
func (o operand) packAlong(dst []float64, lines, depth, width int, scale float64) {
	const terms = 8
	for first := 0; first < depth; first += terms {
		for line := 0; line < lines; line += width {
			for term := first; term < min(first+terms, depth); term++ {
				to, from := dst[line*depth+term*width:][:width], o.data[term*o.termStep+line:][:width]
				for ; len(to) >= 4 && len(from) >= 4; to, from = to[4:], from[4:] {
					to[0], to[1], to[2], to[3] = scale*from[0], scale*from[1], scale*from[2], scale*from[3]
				}
			}
		}
	}
}

type panels struct {
	data []float64
	edge [maxTile]float64 // takes a tile that overhangs C
}

type panelPool struct {
	size int
	pool sync.Pool
}

var (
	rowPanels    = panelPool{size: blockRows * blockDepth}
	columnPanels = panelPool{size: max(blockWidth*blockDepth, 1<<18)} // a whole huge page, to fill L2 evenly
)

func (p *panelPool) get() *panels {
	if used, ok := p.pool.Get().(*panels); ok {
		return used
	}
	return &panels{data: sysmem.Floats(p.size)}
}

func (p *panelPool) put(used *panels) { p.pool.Put(used) }
