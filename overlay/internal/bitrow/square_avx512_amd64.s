#include "textflag.h"

// The same six swaps as transposeInGo, with eight rows in each of Z0 to Z7.
// Z8 marks the low halves. The logic 0xe4 keeps a row's marked bits and takes the rest from another; 0xd8 does the reverse.

#define MASK(low) \
	MOVQ $low, AX; \
	VPBROADCASTQ AX, Z8

// ACROSS swaps squares between the rows of two registers.
#define ACROSS(side, a, b) \
	VPSLLQ $side, b, Z9; \
	VPSRLQ $side, a, Z10; \
	VPTERNLOGQ $0xe4, Z8, Z9, a; \
	VPTERNLOGQ $0xd8, Z8, Z10, b

// WITHIN swaps squares between the rows of one register. Z11 names each row's partner, and Z12 how far it turns.
#define WITHIN(a) \
	VPERMQ a, Z11, Z9; \
	VPROLVQ Z12, Z9, Z9; \
	VPTERNLOGQ $0xe4, Z8, Z9, a

// WITHIN_ALL inverts the mask and the turn in the greater row of each pair.
#define WITHIN_ALL(side, low, greater) \
	MASK(low); \
	MOVQ $greater, AX; \
	KMOVW AX, K1; \
	VPTERNLOGQ $0x55, Z8, Z8, K1, Z8; \
	MOVQ $side, AX; \
	VPBROADCASTQ AX, Z12; \
	VPXORQ Z12, Z13, Z11; \
	NEGQ AX; \
	VPBROADCASTQ AX, K1, Z12; \
	WITHIN(Z0); WITHIN(Z1); WITHIN(Z2); WITHIN(Z3); WITHIN(Z4); WITHIN(Z5); WITHIN(Z6); WITHIN(Z7)

// func transposeAVX512(s *Square)
TEXT ·transposeAVX512(SB), NOSPLIT, $0-8
	MOVQ s+0(FP), DI
	VMOVDQU64 0(DI), Z0
	VMOVDQU64 64(DI), Z1
	VMOVDQU64 128(DI), Z2
	VMOVDQU64 192(DI), Z3
	VMOVDQU64 256(DI), Z4
	VMOVDQU64 320(DI), Z5
	VMOVDQU64 384(DI), Z6
	VMOVDQU64 448(DI), Z7

	MASK(0x00000000ffffffff)
	ACROSS(32, Z0, Z4); ACROSS(32, Z1, Z5); ACROSS(32, Z2, Z6); ACROSS(32, Z3, Z7)
	MASK(0x0000ffff0000ffff)
	ACROSS(16, Z0, Z2); ACROSS(16, Z1, Z3); ACROSS(16, Z4, Z6); ACROSS(16, Z5, Z7)
	MASK(0x00ff00ff00ff00ff)
	ACROSS(8, Z0, Z1); ACROSS(8, Z2, Z3); ACROSS(8, Z4, Z5); ACROSS(8, Z6, Z7)

	MOVQ $0x0706050403020100, AX
	VMOVQ AX, X13
	VPMOVZXBQ X13, Z13
	WITHIN_ALL(4, 0x0f0f0f0f0f0f0f0f, 0xf0)
	WITHIN_ALL(2, 0x3333333333333333, 0xcc)
	WITHIN_ALL(1, 0x5555555555555555, 0xaa)

	VMOVDQU64 Z0, 0(DI)
	VMOVDQU64 Z1, 64(DI)
	VMOVDQU64 Z2, 128(DI)
	VMOVDQU64 Z3, 192(DI)
	VMOVDQU64 Z4, 256(DI)
	VMOVDQU64 Z5, 320(DI)
	VMOVDQU64 Z6, 384(DI)
	VMOVDQU64 Z7, 448(DI)
	VZEROUPPER
	RET
