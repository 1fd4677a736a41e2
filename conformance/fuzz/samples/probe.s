ld r1, 8(r2)
addi r3, r1, 4
subw r4, r3, r1
