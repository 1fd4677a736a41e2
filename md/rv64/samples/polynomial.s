# long polynomial(const long *c, long x)
#
# c[0] + c[1] x + c[2] x^2 + c[3] x^3 + c[4] x^4, written term by term.
# Nearly every instruction waits for the one above it.

	.text
	.globl	polynomial
polynomial:
	ld	a2, 0(a0)
	ld	t0, 8(a0)
	mul	t0, t0, a1
	add	a2, a2, t0
	mul	a3, a1, a1		# x^2
	ld	t1, 16(a0)
	mul	t1, t1, a3
	add	a2, a2, t1
	mul	a4, a3, a1		# x^3
	ld	t2, 24(a0)
	mul	t2, t2, a4
	add	a2, a2, t2
	mul	a5, a3, a3		# x^4
	ld	t3, 32(a0)
	mul	t3, t3, a5
	add	a0, a2, t3
	ret
