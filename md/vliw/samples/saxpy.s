# void saxpy(int n, int a, const int *x, int *y)
#
# y[i] += a * x[i], in integers.  A store cannot share a bundle with a load.

	.text
	.globl	saxpy
saxpy:
	ble	r1, r0, .Ldone
.Lloop:
	ldw	r5, 0(r3)
	ldw	r6, 0(r4)
	mac	r6, r2, r5, r6
	stw	r6, 0(r4)
	addi	r3, r3, 4
	addi	r4, r4, 4
	addi	r1, r1, -1
	bne	r1, r0, .Lloop
.Ldone:
	ret
