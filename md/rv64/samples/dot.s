# double dot(const double *x, const double *y, long n)
#
# Each sum needs the one before, so the fmadd bounds the loop.

	.text
	.globl	dot
dot:
	fmv.d.x	fa0, zero
	blez	a2, .Ldone
.Lloop:
	fld	ft0, 0(a0)
	fld	ft1, 0(a1)
	fmadd.d	fa0, ft0, ft1, fa0
	addi	a0, a0, 8
	addi	a1, a1, 8
	addi	a2, a2, -1
	bnez	a2, .Lloop
.Ldone:
	ret
