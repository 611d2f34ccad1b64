#include "textflag.h"

// One row of a, broadcast, times the eight columns of b in Y8 and Y9.
#define ROW(entry, left, right) \
	VBROADCASTSD entry, Y10    \
	VFMADD231PD  Y8, Y10, left \
	VFMADD231PD  Y9, Y10, right

// func multiplyTile(out *[32]float64, a, b *float64, width int)
TEXT ·multiplyTile(SB), NOSPLIT, $0-32
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ width+24(FP), CX
	LEAQ (CX*8), DX     // bytes in a row of a
	LEAQ (DX)(DX*2), AX // and in three
	VZEROALL

next:
	VMOVUPD (BX), Y8
	VMOVUPD 32(BX), Y9
	ROW((SI), Y0, Y1)
	ROW((SI)(DX*1), Y2, Y3)
	ROW((SI)(DX*2), Y4, Y5)
	ROW((SI)(AX*1), Y6, Y7)
	ADDQ    $8, SI
	ADDQ    $64, BX
	DECQ    CX
	JNZ     next

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VMOVUPD Y5, 160(DI)
	VMOVUPD Y6, 192(DI)
	VMOVUPD Y7, 224(DI)
	VZEROUPPER
	RET
