// Command gen writes gemm's amd64 assembly. Run it with go generate.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// tile describes a micro-kernel: rows × vectors accumulators that stay in
// registers for the whole sum.
type tile struct {
	name          string
	rows, vectors int
	lanes         int
	register      func() reg.VecVirtual
}

const (
	unroll        = 4
	floatSize     = 8
	cacheLine     = 64
	prefetchAhead = 1024 // bytes
)

func main() {
	build.ConstraintExpr("!purego")
	tile{name: "tileAVX2", rows: 4, vectors: 3, lanes: 4, register: build.YMM}.emit()
	tile{name: "tileAVX512", rows: 8, vectors: 3, lanes: 8, register: build.ZMM}.emit()
	emitDot()
	emitAxpy()
	build.Generate()
}

func (t tile) emit() {
	build.TEXT(t.name, build.NOSPLIT, "func(depth int, a, b, c []float64, stride int)")
	build.Pragma("noescape")
	build.Doc(fmt.Sprintf("%s adds the product of two packed panels to a %d×%d tile of c.",
		t.name, t.rows, t.vectors*t.lanes))
	depth := build.Load(build.Param("depth"), build.GP64())
	a := build.Load(build.Param("a").Base(), build.GP64())
	b := build.Load(build.Param("b").Base(), build.GP64())
	c := build.Load(build.Param("c").Base(), build.GP64())
	stride := build.Load(build.Param("stride"), build.GP64())
	build.SHLQ(operand.U8(3), stride)

	sums := make([]reg.VecVirtual, t.rows*t.vectors)
	for i := range sums {
		sums[i] = t.register()
		build.VXORPD(sums[i], sums[i], sums[i])
	}
	t.prefetch(c, stride)
	t.loop("unrolled", unroll, depth, a, b, sums)
	t.loop("remainder", 1, depth, a, b, sums)
	t.store(c, stride, sums)
	build.VZEROUPPER()
	build.RET()
}

// prefetch asks for the tile of c now, so that it has arrived when the sum ends.
func (t tile) prefetch(c, stride reg.Register) {
	row := build.GP64()
	build.MOVQ(c, row)
	width := t.vectors * t.lanes * floatSize
	for range t.rows {
		for offset := 0; offset <= width; offset += cacheLine {
			build.PREFETCHT0(operand.Mem{Base: row, Disp: min(offset, width-floatSize)})
		}
		build.ADDQ(stride, row)
	}
}

// loop adds outer products, steps at a time, while that many remain.
func (t tile) loop(label string, steps int, depth, a, b reg.Register, sums []reg.VecVirtual) {
	build.Label(label)
	build.CMPQ(depth, operand.U32(steps))
	build.JL(operand.LabelRef(label + "Done"))
	for step := range steps {
		t.outerProduct(step, a, b, sums)
	}
	build.ADDQ(operand.U32(steps*t.rows*floatSize), a)
	build.ADDQ(operand.U32(steps*t.vectors*t.lanes*floatSize), b)
	build.SUBQ(operand.U32(steps), depth)
	build.JMP(operand.LabelRef(label))
	build.Label(label + "Done")
}

func (t tile) outerProduct(step int, a, b reg.Register, sums []reg.VecVirtual) {
	right := make([]reg.VecVirtual, t.vectors)
	for v := range right {
		right[v] = t.register()
		build.VMOVUPD(operand.Mem{Base: b, Disp: (step*t.vectors + v) * t.lanes * floatSize}, right[v])
	}
	width := t.vectors * t.lanes * floatSize
	for offset := 0; offset < width; offset += cacheLine {
		build.PREFETCHT0(operand.Mem{Base: b, Disp: step*width + offset + prefetchAhead})
	}
	if step*t.rows*floatSize%cacheLine == 0 {
		build.PREFETCHT0(operand.Mem{Base: a, Disp: step*t.rows*floatSize + prefetchAhead})
	}
	for r := range t.rows {
		left := t.register()
		build.VBROADCASTSD(operand.Mem{Base: a, Disp: (step*t.rows + r) * floatSize}, left)
		for v := range right {
			build.VFMADD231PD(right[v], left, sums[r*t.vectors+v])
		}
	}
}

func (t tile) store(c, stride reg.Register, sums []reg.VecVirtual) {
	for r := range t.rows {
		for v := range t.vectors {
			at := operand.Mem{Base: c, Disp: v * t.lanes * floatSize}
			sum := sums[r*t.vectors+v]
			build.VADDPD(at, sum, sum)
			build.VMOVUPD(sum, at)
		}
		build.ADDQ(stride, c)
	}
}
