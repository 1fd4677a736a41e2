# unsigned hash(const unsigned key[3])
#
# Mixes each word on its own and joins the three.  Written word by word, it
# leaves most slots empty.

	.text
	.globl	hash
hash:
	movl	r2, 0x2f6b4c35
	ldw	r3, 0(r1)
	mul	r3, r3, r2
	shri	r4, r3, 15
	xor	r3, r3, r4
	ldw	r5, 4(r1)
	mul	r5, r5, r2
	shri	r6, r5, 13
	xor	r5, r5, r6
	ldw	r7, 8(r1)
	mul	r7, r7, r2
	shri	r8, r7, 11
	xor	r7, r7, r8
	add	r3, r3, r5
	xorl	r7, r7, 0x51d7a3e9
	add	r1, r3, r7
	ret
