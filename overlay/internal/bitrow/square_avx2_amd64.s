#include "textflag.h"

// The same six swaps as transposeInGo, with four rows in a register. The square does not fit
// the registers, so the three widest swaps are one pass over it and the others a second.

#define MASK(low, to, half) \
	MOVQ $low, AX; \
	VMOVQ AX, half; \
	VPBROADCASTQ half, to

// SWAP swaps squares between the rows of two registers.
#define SWAP(side, mask, a, b) \
	VPSRLQ $side, a, Y8; \
	VPXOR b, Y8, Y8; \
	VPAND mask, Y8, Y8; \
	VPXOR Y8, b, b; \
	VPSLLQ $side, Y8, Y8; \
	VPXOR Y8, a, a

// HALVES parts the low halves of two registers from the high, and PAIRS the even rows from the odd. Each undoes itself.
#define HALVES(a, b, low, high) \
	VPERM2I128 $0x20, b, a, low; \
	VPERM2I128 $0x31, b, a, high

#define PAIRS(a, b, even, odd) \
	VPUNPCKLQDQ b, a, even; \
	VPUNPCKHQDQ b, a, odd

// func transposeAVX2(s *Square)
TEXT ·transposeAVX2(SB), NOSPLIT, $0-8
	MOVQ s+0(FP), DI
	MASK(0x00000000ffffffff, Y9, X9)
	MASK(0x0000ffff0000ffff, Y10, X10)
	MASK(0x00ff00ff00ff00ff, Y11, X11)
	MOVQ DI, SI
	LEAQ 64(DI), CX

wide:
	VMOVDQU 0(SI), Y0
	VMOVDQU 64(SI), Y1
	VMOVDQU 128(SI), Y2
	VMOVDQU 192(SI), Y3
	VMOVDQU 256(SI), Y4
	VMOVDQU 320(SI), Y5
	VMOVDQU 384(SI), Y6
	VMOVDQU 448(SI), Y7
	SWAP(32, Y9, Y0, Y4); SWAP(32, Y9, Y1, Y5); SWAP(32, Y9, Y2, Y6); SWAP(32, Y9, Y3, Y7)
	SWAP(16, Y10, Y0, Y2); SWAP(16, Y10, Y1, Y3); SWAP(16, Y10, Y4, Y6); SWAP(16, Y10, Y5, Y7)
	SWAP(8, Y11, Y0, Y1); SWAP(8, Y11, Y2, Y3); SWAP(8, Y11, Y4, Y5); SWAP(8, Y11, Y6, Y7)
	VMOVDQU Y0, 0(SI)
	VMOVDQU Y1, 64(SI)
	VMOVDQU Y2, 128(SI)
	VMOVDQU Y3, 192(SI)
	VMOVDQU Y4, 256(SI)
	VMOVDQU Y5, 320(SI)
	VMOVDQU Y6, 384(SI)
	VMOVDQU Y7, 448(SI)
	ADDQ $32, SI
	CMPQ SI, CX
	JNE wide

	MASK(0x0f0f0f0f0f0f0f0f, Y9, X9)
	MASK(0x3333333333333333, Y10, X10)
	MASK(0x5555555555555555, Y11, X11)
	LEAQ 512(DI), CX

narrow:
	VMOVDQU 0(DI), Y0
	VMOVDQU 32(DI), Y1
	SWAP(4, Y9, Y0, Y1)
	HALVES(Y0, Y1, Y2, Y3)
	SWAP(2, Y10, Y2, Y3)
	PAIRS(Y2, Y3, Y0, Y1)
	SWAP(1, Y11, Y0, Y1)
	PAIRS(Y0, Y1, Y2, Y3)
	HALVES(Y2, Y3, Y0, Y1)
	VMOVDQU Y0, 0(DI)
	VMOVDQU Y1, 32(DI)
	ADDQ $64, DI
	CMPQ DI, CX
	JNE narrow
	VZEROUPPER
	RET
