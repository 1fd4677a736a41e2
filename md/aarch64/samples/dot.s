// double dot(const double *x, const double *y, long n)
//
// Each sum needs the one before, so the fmadd bounds the loop.

	.text
	.globl	dot
dot:
	fmov	d0, xzr
	cmp	x2, #0
	b.le	.Ldone
.Lloop:
	ldr	d1, [x0], #8
	ldr	d2, [x1], #8
	fmadd	d0, d1, d2, d0
	subs	x2, x2, #1
	b.ne	.Lloop
.Ldone:
	ret
