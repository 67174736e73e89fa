//go:build !purego

#include "textflag.h"

// The tile's 48 sums stay in V8 to V31, six registers a row. V0 to V5 hold a
// term's twelve values of B, and V6 and V7 take turns to hold one of A, twice.

// ROW adds a value of A times the term's values of B to a row of sums.
#define ROW(a, s0, s1, s2, s3, s4, s5) \
	VLD1R.P 8(R1), [a.D2]; \
	VFMLA   V0.D2, a.D2, s0.D2; \
	VFMLA   V1.D2, a.D2, s1.D2; \
	VFMLA   V2.D2, a.D2, s2.D2; \
	VFMLA   V3.D2, a.D2, s3.D2; \
	VFMLA   V4.D2, a.D2, s4.D2; \
	VFMLA   V5.D2, a.D2, s5.D2

// STORE adds a row of sums to a row of C, as a product with the ones in V6.
#define STORE(s0, s1, s2, s3, s4, s5) \
	ADD   $48, R3, R5; \
	VLD1  (R3), [V0.D2, V1.D2, V2.D2]; \
	VLD1  (R5), [V3.D2, V4.D2, V5.D2]; \
	VFMLA s0.D2, V6.D2, V0.D2; \
	VFMLA s1.D2, V6.D2, V1.D2; \
	VFMLA s2.D2, V6.D2, V2.D2; \
	VFMLA s3.D2, V6.D2, V3.D2; \
	VFMLA s4.D2, V6.D2, V4.D2; \
	VFMLA s5.D2, V6.D2, V5.D2; \
	VST1  [V0.D2, V1.D2, V2.D2], (R3); \
	VST1  [V3.D2, V4.D2, V5.D2], (R5); \
	ADD   R4, R3

#define CLEAR(s0, s1, s2, s3, s4, s5) \
	VEOR s0.B16, s0.B16, s0.B16; \
	VEOR s1.B16, s1.B16, s1.B16; \
	VEOR s2.B16, s2.B16, s2.B16; \
	VEOR s3.B16, s3.B16, s3.B16; \
	VEOR s4.B16, s4.B16, s4.B16; \
	VEOR s5.B16, s5.B16, s5.B16

// func tileNEON(depth int, a, b, c []float64, stride int)
TEXT ·tileNEON(SB), NOSPLIT, $0-88
	MOVD depth+0(FP), R0
	MOVD a_base+8(FP), R1
	MOVD b_base+32(FP), R2
	MOVD c_base+56(FP), R3
	MOVD stride+80(FP), R4
	LSL  $3, R4
	CLEAR(V8, V9, V10, V11, V12, V13)
	CLEAR(V14, V15, V16, V17, V18, V19)
	CLEAR(V20, V21, V22, V23, V24, V25)
	CLEAR(V26, V27, V28, V29, V30, V31)
	CBZ  R0, store

term:
	VLD1.P 48(R2), [V0.D2, V1.D2, V2.D2]
	VLD1.P 48(R2), [V3.D2, V4.D2, V5.D2]
	ROW(V6, V8, V9, V10, V11, V12, V13)
	ROW(V7, V14, V15, V16, V17, V18, V19)
	ROW(V6, V20, V21, V22, V23, V24, V25)
	ROW(V7, V26, V27, V28, V29, V30, V31)
	SUBS   $1, R0
	BNE    term

store:
	MOVD $0x3ff0000000000000, R5 // 1.0
	VDUP R5, V6.D2
	STORE(V8, V9, V10, V11, V12, V13)
	STORE(V14, V15, V16, V17, V18, V19)
	STORE(V20, V21, V22, V23, V24, V25)
	STORE(V26, V27, V28, V29, V30, V31)
	RET
