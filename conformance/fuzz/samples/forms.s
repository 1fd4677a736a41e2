	.globl f
f:	.cfi_startproc
1:	ld t0, 8(a0); addi a0, a0, 8 # step
	.cfi_def_cfa_offset 16
	sd t0, -8(a0) /* back */
	bne a0, a1, 1b
	.cfi_endproc

	.equ	A, (1 << 4) - 3 * (2 % 5)
B = ~A & 0x7f | (0b101 >> 1) / -(052 ^ 'a')
	.set C, B + B
	.macro twice r
	add \r, \r, \r
	.endm
	.rept 2
	twice a0
	.endr
	addi a0, a0, (A + !B)
	lui a1, %hi(table + (C))

loop:
	int_load r1 <- [r2+8]
	int_mul r3, r1, r1 # square
	int_store [r2] <- r3
	int_alu r2 = r2, 8(r4)
	int_store mem <- r1
