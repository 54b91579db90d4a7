#include "textflag.h"

// NARROW keeps in Y0 the sets that hold the lowest vertex of CX, and drops that vertex. With none left it reads the row of ones.
#define NARROW \
	TZCNTQ CX, AX; \
	BLSRQ CX, CX; \
	SHLQ $5, AX; \
	VPAND (DI)(AX*1), Y0, Y0

// func anyHoldsAVX2(shelves []*shelf, set uint64) bool
// It takes eight vertices at a time, since most sets have fewer, and how many is too random to branch on.
TEXT ·anyHoldsAVX2(SB), NOSPLIT, $0-33
	MOVQ shelves_base+0(FP), SI
	MOVQ shelves_len+8(FP), DX
	XORL BX, BX
	TESTQ DX, DX
	JEQ done

shelf:
	MOVQ (SI), DI
	MOVQ set+24(FP), CX
	VPCMPEQQ Y0, Y0, Y0

vertices:
	NARROW; NARROW; NARROW; NARROW; NARROW; NARROW; NARROW; NARROW
	TESTQ CX, CX
	JNE vertices
	VPTEST Y0, Y0
	SETNE AX
	ORB AX, BX
	ADDQ $8, SI
	DECQ DX
	JNE shelf
	VZEROUPPER

done:
	MOVB BX, ret+32(FP)
	RET
