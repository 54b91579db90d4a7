#include "go_asm.h"
#include "textflag.h"

// A set is in two registers, of which K1 and K2 mark the words in use. DI is the rows, R8 the bytes of one,
// R9 the members and R10 their number. Z14 counts from 0 to 15.

// BEGIN takes the component in R12, and the words of a row in CX.
#define BEGIN \
	LEAQ (CX*8), R8; \
	MOVL $1, AX; \
	SHLL CX, AX; \
	DECL AX; \
	KMOVB AX, K1; \
	SHRL $8, AX; \
	KMOVB AX, K2; \
	MOVQ Component_Members(R12), R9; \
	VPMOVZXBD counting<>(SB), Z14

// ROW points AX at the row of the vertex that it holds.
#define ROW \
	IMULQ R8, AX; \
	ADDQ DI, AX

// PARTS copies a set to the stack, and marks in DX its parts of sixteen bits that are not empty.
#define PARTS(low, high) \
	VMOVDQU64 low, 0(SP); \
	VMOVDQU64 high, 64(SP); \
	VPTESTMW low, low, K3; \
	VPTESTMW high, high, K4; \
	KUNPCKDQ K3, K4, K3; \
	KMOVQ K3, DX

// LIST_PART writes the vertices of DX's first part after the members. It leaves the part in K3,
// its first number in AX and its size in CX.
#define LIST_PART \
	TZCNTQ DX, AX; \
	MOVWLZX (SP)(AX*2), CX; \
	KMOVW CX, K3; \
	POPCNTL CX, CX; \
	SHLL $4, AX; \
	VPBROADCASTD AX, Z6; \
	VPADDD Z14, Z6, Z6; \
	VPCOMPRESSD Z6, K3, Z6; \
	VMOVDQU32 Z6, (R9)(R10*4)

DATA counting<>+0(SB)/8, $0x0706050403020100
DATA counting<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL counting<>(SB), RODATA|NOPTR, $16

// func takeAVX512(c *Component, rest Set, adjacency []uint64) (size int)
// Z0 and Z1 are what is yet to be seen, and Z2 and Z3 the frontier.
TEXT ·takeAVX512(SB), NOSPLIT, $128-64
	MOVQ c+0(FP), R12
	MOVQ rest_base+8(FP), SI
	MOVQ rest_len+16(FP), CX
	MOVQ adjacency_base+32(FP), DI
	BEGIN
	VMOVDQU64.Z (SI), K1, Z0
	VMOVDQU64.Z 64(SI), K2, Z1
	XORL R10, R10
	XORL R11, R11 // the word in which the first vertex is sought
	JMP  more

word:
	MOVQ (SI)(R11*8), BX
	JMP  vertices

vertex:
	TZCNTQ BX, R13
	BLSRQ  BX, BX
	MOVQ   R11, AX
	SHLQ   $6, AX
	ADDQ   R13, AX
	MOVL   AX, (R9)
	ROW
	VPANDQ.Z (AX), Z0, K1, Z2
	VPANDQ.Z 64(AX), Z1, K2, Z3
	VPORQ    Z2, Z3, Z4
	VPTESTMQ Z4, Z4, K3
	KORTESTB K3, K3
	JNE      linked

vertices:
	TESTQ BX, BX
	JNE   vertex
	INCQ  R11

more:
	CMPQ R11, rest_len+16(FP)
	JLT  word
	VPXORQ Z0, Z0, Z0
	VPXORQ Z1, Z1, Z1
	JMP    done

linked:
	// Z8 and Z9 become the set from the first vertex on, and Z0 and Z1 the set after it.
	MOVL   $-1, AX
	SHLXL  R11, AX, AX
	KMOVW  AX, K3
	KSHIFTRW $8, K3, K4
	VMOVDQA64.Z Z0, K3, Z0
	VMOVDQA64.Z Z1, K4, Z1
	BLSIL  AX, AX
	KMOVW  AX, K3
	KSHIFTRW $8, K3, K4
	VPBROADCASTQ BX, K3, Z0
	VPBROADCASTQ BX, K4, Z1
	VMOVDQA64 Z0, Z8
	VMOVDQA64 Z1, Z9
	BTSQ   R13, BX
	VPBROADCASTQ BX, K3, Z8
	VPBROADCASTQ BX, K4, Z9
	MOVL   $1, R10
	PARTS(Z2, Z3)

level:
	VPXORQ Z2, Z0, Z0
	VPXORQ Z3, Z1, Z1
	MOVQ   R10, R11

part:
	LIST_PART
	ADDQ  CX, R10
	BLSRQ DX, DX
	JNE   part

	VPXORQ Z2, Z2, Z2
	VPXORQ Z3, Z3, Z3

reach:
	MOVL  (R9)(R11*4), AX
	ROW
	VMOVDQU64.Z (AX), K1, Z4
	VMOVDQU64.Z 64(AX), K2, Z5
	VPORQ Z4, Z2, Z2
	VPORQ Z5, Z3, Z3
	INCQ  R11
	CMPQ  R11, R10
	JLT   reach

	VPANDQ Z0, Z2, Z2
	VPANDQ Z1, Z3, Z3
	PARTS(Z2, Z3)
	TESTQ  DX, DX
	JNE    level

	MOVQ   Component_Set(R12), AX
	VPXORQ Z0, Z8, Z8
	VPXORQ Z1, Z9, Z9
	VMOVDQU64 Z8, K1, (AX)
	VMOVDQU64 Z9, K2, 64(AX)

done:
	VMOVDQU64 Z0, K1, (SI)
	VMOVDQU64 Z1, K2, 64(SI)
	MOVQ R10, size+56(FP)
	VZEROUPPER
	RET

// func listAVX512(c *Component, idOf []uint32, adjacency []uint64) (edges int)
// Z0 and Z1 are the component, and Z2 sums the degrees.
TEXT ·listAVX512(SB), NOSPLIT, $128-64
	MOVQ c+0(FP), R12
	MOVQ idOf_base+8(FP), SI
	MOVQ adjacency_base+32(FP), DI
	MOVQ Component_Set+8(R12), CX
	BEGIN
	MOVQ Component_Set(R12), AX
	VMOVDQU64.Z (AX), K1, Z0
	VMOVDQU64.Z 64(AX), K2, Z1
	MOVQ Component_IDs(R12), R13
	XORL R10, R10
	PARTS(Z0, Z1)

part:
	LIST_PART
	VMOVDQU32.Z (SI)(AX*4), K3, Z6
	VPCOMPRESSD Z6, K3, Z6
	VMOVDQU32   Z6, (R13)(R10*4)
	ADDQ  CX, R10
	BLSRQ DX, DX
	JNE   part

	VPXORQ Z2, Z2, Z2
	XORL   R11, R11

degree:
	MOVL (R9)(R11*4), AX
	ROW
	VPANDQ.Z (AX), Z0, K1, Z4
	VPANDQ.Z 64(AX), Z1, K2, Z5
	VPOPCNTQ Z4, Z4
	VPOPCNTQ Z5, Z5
	VPADDQ   Z4, Z5, Z4
	VPADDQ   Z4, Z2, Z2
	INCQ R11
	CMPQ R11, R10
	JLT  degree

	VEXTRACTI64X4 $1, Z2, Y3
	VPADDQ        Y3, Y2, Y2
	VEXTRACTI128  $1, Y2, X3
	VPADDQ        X3, X2, X2
	VPEXTRQ       $1, X2, AX
	VMOVQ         X2, BX
	ADDQ          BX, AX
	SHRQ          $1, AX
	MOVQ          AX, edges+56(FP)
	VZEROUPPER
	RET
