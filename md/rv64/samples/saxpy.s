# void saxpy(long n, float a, const float *x, float *y)
#
# y[i] += a * x[i].  The iterations are independent if x and y do not overlap.

	.text
	.globl	saxpy
saxpy:
	blez	a0, .Ldone
	slli	a0, a0, 2
	add	a0, a1, a0		# the end of x
.Lloop:
	flw	ft0, 0(a1)
	flw	ft1, 0(a2)
	fmadd.s	ft1, fa0, ft0, ft1
	fsw	ft1, 0(a2)
	addi	a1, a1, 4
	addi	a2, a2, 4
	bne	a1, a0, .Lloop
.Ldone:
	ret
