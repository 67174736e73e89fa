package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	vectorBytes = 32
	// Four independent sums hide the latency of a fused multiply-add.
	chains = 4
)

func emitDot() {
	build.TEXT("dotAVX2", build.NOSPLIT, "func(x, y []float64) float64")
	build.Pragma("noescape")
	build.Doc("dotAVX2 returns x·y. The length must be a multiple of 16.")
	n := build.Load(build.Param("x").Len(), build.GP64())
	x := build.Load(build.Param("x").Base(), build.GP64())
	y := build.Load(build.Param("y").Base(), build.GP64())
	var sums [chains]reg.VecVirtual
	for i := range sums {
		sums[i] = build.YMM()
		build.VXORPD(sums[i], sums[i], sums[i])
	}
	eachVector(n, x, y, func(chain int, xAt, yAt operand.Mem) {
		v := build.YMM()
		build.VMOVUPD(xAt, v)
		build.VFMADD231PD(yAt, v, sums[chain])
	})
	for _, sum := range sums[1:] {
		build.VADDPD(sum, sums[0], sums[0])
	}
	total := build.XMM()
	build.VEXTRACTF128(operand.U8(1), sums[0], total)
	build.VADDPD(sums[0].AsX(), total, total)
	build.VHADDPD(total, total, total)
	build.VZEROUPPER()
	build.Store(total, build.ReturnIndex(0))
	build.RET()
}

func emitAxpy() {
	build.TEXT("axpyAVX2", build.NOSPLIT, "func(alpha float64, x, y []float64)")
	build.Pragma("noescape")
	build.Doc("axpyAVX2 adds alpha·x to y. The length must be a multiple of 16.")
	n := build.Load(build.Param("x").Len(), build.GP64())
	x := build.Load(build.Param("x").Base(), build.GP64())
	y := build.Load(build.Param("y").Base(), build.GP64())
	alpha := build.YMM()
	build.VBROADCASTSD(build.Load(build.Param("alpha"), build.XMM()), alpha)
	eachVector(n, x, y, func(_ int, xAt, yAt operand.Mem) {
		v := build.YMM()
		build.VMOVUPD(yAt, v)
		build.VFMADD231PD(xAt, alpha, v)
		build.VMOVUPD(v, yAt)
	})
	build.VZEROUPPER()
	build.RET()
}

// eachVector emits a loop over n elements of x and y.
func eachVector(n, x, y reg.Register, body func(chain int, xAt, yAt operand.Mem)) {
	build.Label("loop")
	build.SUBQ(operand.U32(chains*vectorBytes/floatSize), n)
	build.JL(operand.LabelRef("done"))
	for chain := range chains {
		body(chain, operand.Mem{Base: x, Disp: chain * vectorBytes}, operand.Mem{Base: y, Disp: chain * vectorBytes})
	}
	build.ADDQ(operand.U32(chains*vectorBytes), x)
	build.ADDQ(operand.U32(chains*vectorBytes), y)
	build.JMP(operand.LabelRef("loop"))
	build.Label("done")
}
