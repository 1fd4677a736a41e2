# int dot(const int *x, const int *y, int pairs)
#
# Two elements a turn.  The second mac takes the first one's sum by the bypass.

	.text
	.globl	dot
dot:
	movi	r4, 0
	ble	r3, r0, .Ldone
.Lloop:
	ldw	r5, 0(r1)
	ldw	r6, 0(r2)
	mac	r4, r5, r6, r4
	ldw	r7, 4(r1)
	ldw	r8, 4(r2)
	mac	r4, r7, r8, r4
	addi	r1, r1, 8
	addi	r2, r2, 8
	addi	r3, r3, -1
	bne	r3, r0, .Lloop
.Ldone:
	mov	r1, r4
	ret
