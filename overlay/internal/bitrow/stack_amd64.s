#include "textflag.h"

// NARROW keeps in Y0 the sets that hold the lowest vertex of CX, and drops that vertex. With none left it reads the row of ones.
#define NARROW \
	TZCNTQ CX, AX; \
	BLSRQ CX, CX; \
	SHLQ $5, AX; \
	VPAND (DI)(AX*1), Y0, Y0

// func dropHeldAVX2(shelves []*shelf, pieces []Piece) (kept int)
// Neither list is empty. It takes eight vertices at a time, since most sets have fewer, and how many is too random to branch on.
TEXT ·dropHeldAVX2(SB), NOSPLIT, $0-56
	MOVQ shelves_base+0(FP), SI
	MOVQ shelves_len+8(FP), R8
	MOVQ pieces_base+24(FP), R9
	MOVQ pieces_len+32(FP), R10
	MOVQ R9, R11
	XORL BX, BX

piece:
	MOVQ R8, DX
	VPXOR Y1, Y1, Y1

shelf:
	MOVQ -8(SI)(DX*8), DI
	MOVQ (R9), CX
	VPCMPEQQ Y0, Y0, Y0

vertices:
	NARROW; NARROW; NARROW; NARROW; NARROW; NARROW; NARROW; NARROW
	TESTQ CX, CX
	JNE vertices
	VPOR Y0, Y1, Y1
	DECQ DX
	JNE shelf
	MOVQ (R9), AX
	MOVL 8(R9), CX
	MOVL 12(R9), DI
	MOVQ AX, (R11)(BX*8)
	MOVL CX, 8(R11)(BX*8)
	MOVL DI, 12(R11)(BX*8)
	VPTEST Y1, Y1
	SETEQ DX
	LEAQ (BX)(DX*2), BX
	ADDQ $16, R9
	DECQ R10
	JNE piece
	SHRQ $1, BX
	MOVQ BX, kept+48(FP)
	VZEROUPPER
	RET

// MARK adds the bit in Y0 to the row of the lowest vertex of CX, and drops that vertex. It stores whole rows, as NARROW will load them.
#define MARK \
	TZCNTQ CX, AX; \
	BLSRQ CX, CX; \
	SHLQ $5, AX; \
	VPOR (DI)(AX*1), Y0, Y1; \
	VMOVDQU Y1, (DI)(AX*1)

// func markAVX2(s *shelf, set uint64, bit *[4]uint64)
TEXT ·markAVX2(SB), NOSPLIT, $0-24
	MOVQ s+0(FP), DI
	MOVQ set+8(FP), CX
	MOVQ bit+16(FP), AX
	VMOVDQU (AX), Y0

vertices:
	MARK; MARK; MARK; MARK; MARK; MARK; MARK; MARK
	TESTQ CX, CX
	JNE vertices

	VZEROUPPER
	RET
