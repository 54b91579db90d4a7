#include "go_asm.h"
#include "textflag.h"

// Both routines take several vertices at a time, since how many a set has is too random to branch on.

// REACH adds to DX the neighbours of the lowest vertex of BX, and drops that vertex.
#define REACH \
	TZCNTQ BX, AX; \
	BLSRQ BX, BX; \
	ORQ (DI)(AX*8), DX

// func componentBMI(graph *Graph, set uint64) uint64
// BX is the frontier, and CX what is yet to be seen.
TEXT ·componentBMI(SB), NOSPLIT, $0-24
	MOVQ graph+0(FP), DI
	MOVQ set+8(FP), SI
	TZCNTQ SI, AX
	BLSRQ SI, CX
	MOVQ (DI)(AX*8), BX
	ANDQ CX, BX
	XORQ BX, CX

spread:
	XORL DX, DX
	REACH; REACH; REACH; REACH
	ANDQ CX, DX
	ORQ DX, BX
	XORQ DX, CX
	CMOVQEQ CX, BX
	TESTQ BX, BX
	JNE spread

	XORQ CX, SI
	MOVQ SI, ret+16(FP)
	RET

// LIST writes the id of the lowest vertex of CX, drops it, and adds to BX its edges to the rest.
#define LIST(place) \
	TZCNTQ CX, AX; \
	BLSRQ CX, CX; \
	MOVL Graph_IDs(DI)(AX*4), DX; \
	MOVL DX, (4*place)(SI); \
	MOVQ (DI)(AX*8), DX; \
	ANDQ CX, DX; \
	POPCNTQ DX, DX; \
	ADDQ DX, BX

// func listBMI(graph *Graph, set uint64) (edges int)
TEXT ·listBMI(SB), NOSPLIT, $0-24
	MOVQ graph+0(FP), DI
	MOVQ set+8(FP), CX
	LEAQ Graph_listed(DI), SI
	XORL BX, BX

vertices:
	LIST(0); LIST(1); LIST(2); LIST(3); LIST(4); LIST(5); LIST(6); LIST(7)
	ADDQ $32, SI
	TESTQ CX, CX
	JNE vertices

	MOVQ BX, edges+16(FP)
	RET
