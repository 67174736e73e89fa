package gemm

import "sync"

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
	if o.lineStep == 1 && scale == 1 {
		for term := range depth {
			src := o.data[term*o.termStep:][:lines]
			for line := 0; line < lines; line += width {
				copy(dst[line*depth+term*width:][:width], src[line:])
			}
		}
		return
	}
	for line := range lines {
		panel, src := dst[line/width*width*depth+line%width:], o.data[line*o.lineStep:]
		for term := range depth {
			panel[term*width] = scale * src[term*o.termStep]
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
	columnPanels = panelPool{size: blockWidth * blockDepth}
)

func (p *panelPool) get() *panels {
	if used, ok := p.pool.Get().(*panels); ok {
		return used
	}
	return &panels{data: make([]float64, p.size)}
}

func (p *panelPool) put(used *panels) { p.pool.Put(used) }
