import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { looksCompiled, readAssembly } from '../../../src/schedule/input/assembly';
import type { Target } from '../../../src/target/target';
import { builtIn, described, readWith, show } from './support';

const MD = join(__dirname, '../../../md');
let rv64: Target;
let vliw: Target;
beforeAll(async () => ([rv64, vliw] = await Promise.all([builtIn('rv64'), builtIn('vliw')])));

const read = (text: string, target = rv64, path?: string) => readWith(readAssembly, text, target, path);

function only(text: string, target = rv64) {
  const { insns, messages } = read(text, target);
  expect(messages).toEqual([]);
  expect(insns).toHaveLength(1);
  return insns[0];
}

describe('the RTL of an instruction', () => {
  test.each([
    ['add a0, a1, a2', '(set a0:10 (plus a1:11 a2:12))'],
    ['  ADDI\tx10 ,FP,-0x10', '(set x10:10 (plus FP:8 -16))'],
    ['lw a0, (sp)', '(set a0:10 (sign_extend (mem sp:2)))'],
    ['sd zero, 010 (a0)', '(set (mem (plus a0:10 8)) zero:0)'],
    ["li a0, 'a' + 0b11", '(set a0:10 100)'],
    ['li a0, 1 + 2 & 4', '(set a0:10 1)'],
    ['li a0, 0xffffffffffffffff', '(set a0:10 -1)'],
    ['.equ N, 3\n.set M, N << 2\nld a0, (M - 4)(a1)', '(set a0:10 (mem (plus a1:11 8)))'],
    ['la a0, table+4', '(set a0:10 (const (plus table 4)))'],
    ['lui a0, %hi(table)', '(set a0:10 (high table))'],
    ['ld a0, %lo(table)(a1)', '(set a0:10 (mem (lo_sum a1:11 table)))'],
    ['1: bnez a0, 1b', '(set (pc) (if_then_else (ne a0:10 0) (label_ref 1) (pc)))'],
    ['call f1', '(parallel (call (mem f1) 0) (clobber ra:1))'],
    ['sw a0, x, t0', '(parallel (set (mem x) a0:10) (clobber t0:5))'],
  ])('%j', (text, pattern) => expect(show(only(text).pattern)).toBe(pattern));

  test('a number as wide as a word may be written unsigned', () => {
    expect(show(only('movl r1, 0xfffffffe', vliw).pattern)).toBe('(set r1:1 -2)');
  });

  test('a constant has the value that it was last given', () => {
    const { insns } = read('N = 1\nli a0, N\nN = N + 1\nli a0, N');
    expect(insns.map(({ pattern }) => show(pattern))).toEqual(['(set a0:10 1)', '(set a0:10 2)']);
  });

  test('an offset that only the assembler knows is not given a number', () => {
    expect(show(only('a: b:\nld a0, (b - a)(a1)').pattern)).toMatch(/plus a1:11 \(const \(unspec/);
  });

  test.each([
    ['li a0, 5', 'int_alu', 'plain'],
    ['li a0, 0x12345', 'int_pair', 'plain'],
    ['li a0, 0x123456789', 'int_sequence', 'plain'],
    ['lw a0, x', 'load_symbol', 'plain'],
    ['fdiv.s fa0, fa1, fa2, rtz', 'fpu_div32', 'plain'],
    ['jal f', 'control_transfer', 'call'],
    ['jalr ra, 0(a0)', 'control_transfer', 'call'],
    ['jal x0, f', 'control_transfer', 'jump'],
    ['jalr zero, ra, 0', 'control_transfer', 'jump'],
    ['tail f', 'control_transfer', 'jump'],
    ['ret', 'control_transfer', 'jump'],
  ])('%s takes %s and is a %s insn', (text, name, kind) => {
    const insn = only(text);
    expect([rv64.automata.reservations[insn.reservation].name, insn.kind]).toEqual([name, kind]);
  });
});

describe('the text', () => {
  test.each(['rv64', 'vliw'])('of the %s samples comes back unchanged', (name) => {
    for (const sample of readdirSync(join(MD, name, 'samples'))) {
      const text = readFileSync(join(MD, name, 'samples', sample), 'utf8');
      const { lines, messages } = read(text, name === 'rv64' ? rv64 : vliw);
      expect([`${lines.join('\n')}\n`, messages]).toEqual([text, []]);
    }
  });

  test('of every form is read, with a reservation and a uid of its own', () => {
    const { insns, messages } = read(readFileSync(join(__dirname, 'cases/rv64-forms.s'), 'utf8'));
    expect(messages).toEqual([]);
    expect(insns.filter(({ reservation }) => reservation === undefined)).toEqual([]);
    expect(new Set(insns.map(({ uid }) => uid)).size).toBe(insns.length);
  });

  test('is split at labels and semicolons, and keeps its comments', () => {
    const { pieces, lines, insns } = read('# top\nf: nop /* a; b */ ; ret // c\n');
    expect(pieces.map(({ kind }) => kind)).toEqual(['comment', 'label', 'insn', 'insn']);
    expect(lines).toEqual(['# top', 'f:', '\tnop /* a; b */', '\tret // c']);
    expect(insns.map(({ text }) => text)).toEqual(['nop', 'ret']);
  });

  test('of a comment moves whole, with the instruction after it or on its line', () => {
    const { insns } = read('\n/* a\n b */\nnop /* c\nnop */\nret');
    expect(insns.map(({ uid, lines }) => [uid, lines])).toEqual([
      [4, ['', '/* a', ' b */', 'nop /* c', 'nop */']],
      [6, ['ret']],
    ]);
  });

  test('is never lost, and nothing throws', () => {
    const words = 'nop ret add ld a0 a1 , ( ) 8 1b 1: f: ; # // /* */ " \' % .equ .if .endif = - \n \n'.split(' ');
    const letters = (text: string) => text.replace(/[\s;]/g, '');
    const soup = fc.array(fc.constantFrom(...words, ' ', ' '), { maxLength: 12 }).map((parts) => parts.join(''));
    fc.assert(
      fc.property(soup, (text) => {
        const { lines, messages } = read(text);
        return messages.some((message) => message.includes('error')) || letters(lines.join('')) === letters(text);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('what is not expanded', () => {
  test.each([
    ['.macro twice r\nadd \\r, \\r, \\r\n.endm\nnop\nTWICE a0', 'opaque opaque opaque insn opaque'],
    ['.macro nop\n.endm\nnop', 'opaque opaque opaque'],
    ['.rept 2\n.if 1\nx: nop\n.endif\n.endr\nnop', 'opaque opaque opaque opaque opaque opaque insn'],
    ['#define N \\\n 5\nli a0, N\n# if only\nnop', 'opaque opaque insn'],
    ['.include "x.s"\nnop', 'opaque insn'],
  ])('stays in place: %j', (text, kinds) => {
    const { pieces, messages } = read(text);
    expect(pieces.map(({ kind }) => kind).join(' ')).toBe(kinds);
    expect(messages).toEqual([expect.stringMatching(/^1:1: warning: macros/)]);
  });

  test('includes a spaced command, in a file for the preprocessor', () => {
    expect(read('# if X\nnop\n# endif', rv64, 'a.S').pieces.map(({ kind }) => kind)).toContain('opaque');
  });

  test('leaves the constants that it sets unknown', () => {
    const { insns } = read('.macro next\n.set N, N + 8\n.endm\n.set N, 0\nnext\nld a0, N(a1)');
    expect(show(insns[0].pattern)).toContain('unspec');
  });
});

describe('faults', () => {
  test.each([
    ['adid a0, a0, 1', "1:1: error: unknown instruction 'adid'; did you mean 'addi'?"],
    ['add a0, zeor, a1', "1:9: error: unknown register 'zeor'; did you mean 'zero'?"],
    ['ld a0, 8(x32)', "1:10: error: unknown register 'x32'"],
    ['beqz a9, away', "1:6: error: unknown register 'a9'"],
    ['addi a0, a0, 5000', "1:14: error: '5000' is out of range for 'addi', which takes -2048 to 2047"],
    ['slliw a0, a0, 32', "'32' is out of range for 'slliw', which takes 0 to 31"],
    ['li a0, 0x10000000000000000', "is out of range for 'li'"],
    ['ld a0, 99999(a1)', '1:8: error: the offset 99999 is out of range: it must be -2048 to 2047'],
    ['addi a0, a0, LATER\nLATER = 1', "1:14: error: 'addi' needs a constant"],
    ['li a0, 09', "1:8: error: '09' is not an integer"],
    ['mul a0, a1', "1:5: error: wrong operands for 'mul'; write 'mul REG, REG, REG'"],
    ['fneg.d fa0, a1', "1:13: error: wrong operands for 'fneg.d'; write 'fneg.d f0..f31, f0..f31'"],
    ['sd 0, (a0)', "write 'sd REG, OFFSET(BASE)'"],
    ['lw a0, a1', "wrong operands for 'lw'"],
    ['ld a0, %hi(x)(a1)', "wrong operands for 'ld'"],
    ['fsqrt.d fa0, fa0, 1', 'rne|rtz|rdn|rup|rmm|dyn'],
    ['j x+4', "write 'j LABEL'"],
    ['la a0, .+8', "1:8: error: an address counted from '.'"],
    ['j 1b\n1:', "1:3: error: there is no label '1:' before this line"],
    ['x:\nx:', "2:1: error: label 'x' is defined twice"],
    ['nop /* a', "1:5: error: this comment has no '*/'"],
    ['.endr', "'.endr' closes nothing"],
  ])('%j', (text, message) => expect(read(text).messages).toEqual([expect.stringContaining(message)]));

  test('a block that does not end', () => {
    expect(read('.macro m\nnop').messages).toContain("1:1: error: '.macro' has no '.endm'");
  });

  test('are all reported in one run', () => {
    const places = read('nopp\nnop\nadd a0\nnopp').messages.map((message) => message.split(': ')[0]);
    expect(places).toEqual(['1:1', '3:5', '4:1']);
  });

  test('are one if the file is for another machine', () => {
    expect(read('ldw r1, 0(r2)\n'.repeat(1000)).messages).toEqual([expect.stringContaining('1,000 of 1,000')]);
  });
});

describe("a user's own core", () => {
  const insn = (pattern: string, template: string) => `(define_insn "" [${pattern}] "" ${template})\n`;
  const reg = (number: number, constraint: string) => `(match_operand:SI ${number} "register_operand" "${constraint}")`;
  const number = '(match_operand:SI 2 "const_int_operand" "n")';
  let core: Target;
  beforeAll(async () => {
    core = await described(
      insn(`(set ${reg(0, '=r')} (plus:SI ${reg(1, '0')} ${reg(2, 'r')}))`, '"add %2,%0"') +
        insn(`(set ${reg(0, '=r')} (mem:SI (plus:SI ${reg(1, 'r')} ${number})))`, '"ldr %0,[%1,#%2]"') +
        insn(`(set ${reg(0, '+r')} (not:SI (match_dup 0))) (clobber (match_scratch:SI 1 "=X"))`, '"flip %0"') +
        insn(`(set ${reg(0, '=r')} (neg:SI ${reg(1, 'r')}))`, '"negate %0"'),
    );
  });

  test.each([
    ['add r5, r6', '(set r6:6 (plus r6:6 r5:5))'],
    ['add $f2, %g1', '(set %g1:513 (plus %g1:513 $f2:258))'],
    ['add acc, r1', '(set r1:1 (plus r1:1 acc:256))'],
    ['ldr r1, [r2, #8] # comment', '(set r1:1 (mem (plus r2:2 8)))'],
    ['flip r3', '(parallel (set r3:3 (not r3:3)) (clobber (scratch)))'],
  ])('needs no declared registers: %s', (text, pattern) => expect(show(only(text, core).pattern)).toBe(pattern));

  test('keeps an insn in place if it uses a register that is not written', () => {
    expect([only('negate r1', core).isBarrier, only('flip r1', core).isBarrier]).toEqual([true, false]);
  });

  test('gives one error if its templates are C', async () => {
    const port = await described(insn('(const_int 0)', '{ return "nop"; }'));
    expect(read('nop\nnop\nnop', port).messages).toEqual([expect.stringContaining('gcc -S -dP')]);
  });
});

test.each([
  ['\t.ident\t"GCC: (GNU) 12.2.0"\n', true],
  ['\t.file\t"a.c"\nf:\n.LFB0:\n\tret\n', true],
  ['\t.file\t"a.s"\nf:\n.L1:\n\tret\n', false],
  ['# .ident "GCC: no"\n', false],
])('looksCompiled(%j)', (text, expected) => expect(looksCompiled(text)).toBe(expected));
