# Adds the squares of the words from r0 up to r1 to r2, two words a turn.
# It is written in the order of thought, which makes the core wait.
squares:
	ld	r3, 0(r0)
	mul	r3, r3, r3
	add	r2, r2, r3
	ld	r4, 4(r0)
	mul	r4, r4, r4
	add	r2, r2, r4
	addi	r0, r0, 8
	bne	r0, r1, squares
	ret
