#include "textflag.h"

// A prefetch cannot fault, so only what is loaded needs a bound.

// func at(base unsafe.Pointer, length, size uintptr, indices []uint32, shift uint)
TEXT ·at(SB), NOSPLIT, $0-56
	MOVQ base+0(FP), DI
	MOVQ size+16(FP), R8
	MOVQ indices_base+24(FP), SI
	MOVQ indices_len+32(FP), DX
	MOVQ shift+48(FP), CX
	LEAQ (SI)(DX*4), DX
	JMP  test

next:
	MOVL       (SI), AX
	SHRQ       CX, AX
	IMULQ      R8, AX
	PREFETCHT0 (DI)(AX*1)
	ADDQ       $4, SI

test:
	CMPQ SI, DX
	JB   next
	RET

// func ends(starts, values, lists []uint32)
TEXT ·ends(SB), NOSPLIT, $0-72
	MOVQ starts_base+0(FP), R8
	MOVQ starts_len+8(FP), R9
	MOVQ values_base+24(FP), DI
	MOVQ lists_base+48(FP), SI
	MOVQ lists_len+56(FP), DX
	LEAQ (SI)(DX*4), DX
	DECQ R9
	JMP  test

next:
	MOVL       (SI), AX
	CMPQ       AX, R9
	JAE        done
	MOVL       (R8)(AX*4), BX
	MOVL       4(R8)(AX*4), CX
	PREFETCHT0 (DI)(BX*4)
	ADDQ       $16, BX
	CMPQ       CX, BX
	CMOVQCS    BX, CX
	PREFETCHT0 -4(DI)(CX*4)
	ADDQ       $4, SI

test:
	CMPQ SI, DX
	JB   next

done:
	RET

// func one(address unsafe.Pointer)
TEXT ·one(SB), NOSPLIT, $0-8
	MOVQ       address+0(FP), AX
	PREFETCHT0 (AX)
	RET
