#include "textflag.h"

// Eight lanes' numbers, and the lane before each.
DATA lanes<>+0(SB)/8, $0x0706050403020100
DATA lanes<>+8(SB)/8, $0x0605040302010007

// The greatest gaps of one, two and three bytes, and what changes in the tag past each.
DATA lanes<>+16(SB)/4, $0x7f
DATA lanes<>+20(SB)/4, $0x3fff
DATA lanes<>+24(SB)/4, $0x1fffff
DATA lanes<>+28(SB)/4, $0x8000
DATA lanes<>+32(SB)/4, $0xc08000
DATA lanes<>+36(SB)/4, $0xe0c00000
GLOBL lanes<>(SB), RODATA|NOPTR, $40

// TAG sets in mask the gaps of Y2 that pass a limit, and changes their tags in Y3.
#define TAG(limit, change, mask) \
	VPBROADCASTD lanes<>+limit(SB), mask; \
	VPBROADCASTD lanes<>+change(SB), Y7; \
	VPCMPGTD mask, Y2, mask; \
	VPAND mask, Y7, Y7; \
	VPXOR Y7, Y3, Y3

// PACK stores the four varints of X3, whose index is in R10.
#define PACK \
	SHLL $5, R10; \
	VPSHUFB (R8)(R10*1), X3, X7; \
	VMOVDQU X7, (DI); \
	ADDQ 16(R8)(R10*1), DI

// func gapsAVX2(dst *byte, vertices []uint32, least uint32, table *[256]packing) (bytes int)
// It takes eight vertices at a time. Lanes past the last are gaps of 0, whose bytes are not counted.
TEXT ·gapsAVX2(SB), NOSPLIT, $0-56
	MOVQ dst+0(FP), DI
	MOVQ vertices_base+8(FP), SI
	MOVQ vertices_len+16(FP), CX
	MOVL least+32(FP), AX
	MOVQ table+40(FP), R8
	VMOVD AX, X8
	VPMOVZXBD lanes<>+0(SB), Y9
	VPMOVZXBD lanes<>+8(SB), Y10
	VPCMPEQD Y11, Y11, Y11

eight:
	VMOVD CX, X0
	VPBROADCASTD X0, Y0
	VPCMPGTD Y9, Y0, Y0
	VPMASKMOVD (SI), Y0, Y2
	VPERMD Y2, Y10, Y1
	VPSUBD Y11, Y1, Y1
	VPBLENDD $1, Y8, Y1, Y3 // the least that each could be
	VMOVDQA Y1, Y8
	VPSUBD Y3, Y2, Y2
	VPAND Y0, Y2, Y2
	VMOVDQA Y2, Y3
	TAG(16, 28, Y4)
	TAG(20, 32, Y5)
	TAG(24, 36, Y6)
	VPXOR Y5, Y4, Y4
	VPXOR Y6, Y4, Y4
	VMOVMSKPS Y4, AX
	VMOVMSKPS Y5, BX
	MOVL BX, R10
	SHLL $4, R10
	MOVL AX, DX
	ANDL $15, DX
	ORL DX, R10
	ANDL $255, R10
	PACK
	VEXTRACTI128 $1, Y3, X3
	SHRL $4, AX
	ANDL $240, BX
	LEAL (AX)(BX*1), R10
	PACK
	ADDQ $32, SI
	SUBQ $8, CX
	JGT eight
	ADDQ CX, DI
	SUBQ dst+0(FP), DI
	MOVQ DI, bytes+48(FP)
	VZEROUPPER
	RET
