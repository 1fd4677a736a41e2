// long clamp_sum(const long pair[2], long low, long high)
//
// Both comparisons need the one set of flags, so each stays with its csel.

	.text
	.globl	clamp_sum
clamp_sum:
	ldp	x3, x4, [x0]
	add	x0, x3, x4
	cmp	x0, x1
	csel	x0, x1, x0, lt
	cmp	x0, x2
	csel	x0, x2, x0, gt
	adrp	x5, calls
	ldr	w6, [x5, #:lo12:calls]
	add	w6, w6, #1
	str	w6, [x5, #:lo12:calls]
	ret

	.bss
	.balign	4
calls:
	.zero	4
