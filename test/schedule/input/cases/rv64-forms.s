# Each way to write an instruction of rv64 that no sample uses.  GNU as 2.40 takes this file.
	.equ	SIZE, 4 * (1 << 3)
	.data
text:	.ascii	"a;b # c /* d"
length = . - text
s1:	.word	0
	.text
start:
	li a0, 'a'; li a0, '\n'; li a0, ';'; li a0, 0xffffffffffffffff; li a0, -0x8000000000000000
	li a0, SIZE; li a0, length; addi a0, x0, length; ld a0, -SIZE(sp); ld a0, (SIZE + 8)(fp)
	la a0, text+4; lla a0, text; la a0, 0x10000; la a0, s1; lui a0, 0xfffff; move a0, a1
	lui a0, %hi(text+4); addi a0, a0, %lo(text+4); add a0, a0, %lo(text); sw a1, %lo(text)(a0)
	lui a0, %hi(0x80001234); addi a0, a0, %lo(0x80001234); lw a1, %lo(SIZE)(a0)
1:	auipc a0, %pcrel_hi(text); addi a1, a0, %pcrel_lo(1b); fld fa0, %pcrel_lo(1b)(a0)
	jalr ra, %pcrel_lo(1b)(a0); jalr ra, a0, %pcrel_lo(1b)
2:	auipc a0, %got_pcrel_hi(text); ld a0, %pcrel_lo(2b)(a0)
	lui a0, %tprel_hi(own); add a0, a0, tp, %tprel_add(own); lw a1, %tprel_lo(own)(a0); addi a0, a0, %tprel_lo(own)
	ld a0, text; lw a0, text; lbu a0, text+1; flw fa0, text, t0; sb a0, text, t0; fsd fa0, text, t0
	add a0, a0, 1; addw a0, a0, -1; and a0, a0, 255; or a0, a0, 1; xor a0, a0, -1
	sll a0, a0, 63; sraw a0, a0, 31; slt a0, a1, 5; sltu a0, a1, 5; sltiu a0, a1, 1
	seqz a0, a1; snez a0, a1; sltz a0, a1; sgtz a0, a1; sgt a0, a1, a2; sgtu a0, a1, x0
	neg a0, a1; negw a0, a1; not a0, a1; sext.w a0, a1; zext.b a0, a1; nop
	bgt a0, a1, 3f; ble a0, zero, 3f; bgtu a0, a1, 3f; bleu a0, a1, 3f; bgez a0, start; j .
3:	jal start; jal ra, start; jal x0, start; jal t0, start; jump start, t0
	jalr a0; jalr ra, a0; jalr 4(a0); jalr (a0); jalr a0, 4; jalr ra, 0(a0); jalr ra, (a0); jalr t0, a0, -4
	jr ra; jr 4(a0); jr a0, 4; jalr zero, ra; jalr x0, 0(x1); jalr x0, ra, 0
	call f1; call puts@plt; call t0, start; tail start; ret
	fmv.d fa0, f1; fneg.s fa0, fa1; fabs.d fa0, fa1; fgt.d a0, fa0, fa1; fmv.s.x fa0, a0; fmv.x.s a0, fa0
	fadd.d fa0, fa1, fa2, rne; fmul.s fa0, fa1, fa2, dyn; fdiv.d fa0, fa1, fa2, rup; fsqrt.s fa0, fa1, rdn
	fnmadd.d fa0, fa1, fa2, fa3, rmm; fcvt.s.d fa0, fa1, rtz; fcvt.d.lu fa0, a0, rtz; fcvt.s.w fa0, a0, rne
	fcvt.w.d a0, fa0; fcvt.w.d a0, fa0, rtz; fcvt.wu.s a0, fa0, rdn; fcvt.l.d a0, fa0, rmm
	frcsr a0; fscsr a0, a1; fsrm a0; fsrmi 1; fsflagsi a0, 31; rdcycle a0; rdtime a0; rdinstret a0
	csrr a0, mhartid; csrr a0, 0xc00; csrw mtvec, a0; csrsi mstatus, 8; csrc mie, 8; csrrw a0, mscratch, a0
	fence; fence rw, w; fence iorw, iorw; fence.i; fence.tso; wfi; ecall; ebreak; unimp; mret; sret
