// void saxpy(float a, const float *x, float *y, long n)
//
// The index and the comparison can fill the wait for the loads.

	.text
	.globl	saxpy
saxpy:
	cmp	x2, #0
	b.le	.Ldone
	mov	x3, #0
.Lloop:
	ldr	s1, [x0, x3, lsl #2]
	ldr	s2, [x1]
	fmadd	s2, s0, s1, s2
	str	s2, [x1], #4
	add	x3, x3, #1
	cmp	x3, x2
	b.ne	.Lloop
.Ldone:
	ret
