// Assembly whose registers have several names and whose addresses the description spells.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readAssembly } from '../../../src/schedule/input/assembly';
import type { Target } from '../../../src/target/target';
import { builtIn, described, readWith, show } from './support';

const SAMPLES = join(__dirname, '../../../md/aarch64/samples');
let aarch64: Target;
beforeAll(async () => (aarch64 = await builtIn('aarch64')));

const read = (text: string, target = aarch64) => readWith(readAssembly, text, target);

function patternOf(text: string, target = aarch64): string {
  const { insns, messages } = read(text, target);
  expect(messages).toEqual([]);
  return show(insns[0].pattern);
}

test.each([
  ['add w0, W1, w2', '(set w0:0 (plus W1:1 w2:2))'],
  ['mov fp, sp', '(set fp:29 sp:31)'],
  ['sub sp, sp, #16', '(set sp:31 (plus sp:31 -16))'],
  ['cmn w0, 5 # a comment', '(set nzcv:64 (compare w0:0 -5))'],
  ['and w0, w1, #0xfffffff0', '(set w0:0 (and w1:1 4294967280))'],
  ['fmov d1, x1', '(set d1:33 x1:1)'],
  ['str wzr, [x0]', '(set (mem x0:0) 0)'],
  ['sub x0, xzr, x1', '(set x0:0 (minus xzr:65 x1:1))'],
  ['ldr x0, [sp, 32760]', '(set x0:0 (mem (plus sp:31 32760)))'],
  ['ldr s0, [x1, w2, sxtw #2]', '(set s0:32 (mem (plus (ashift (sign_extend w2:2) 2) x1:1)))'],
  ['ldrb w0, [x1], #1', '(set w0:0 (zero_extend (mem (post_modify x1:1 (plus x1:1 1)))))'],
  ['str lr, [sp, #-16]!', '(set (mem (pre_modify sp:31 (plus sp:31 -16))) lr:30)'],
  ['ldr x0, [x1, :lo12:table+8]', '(set x0:0 (mem (lo_sum x1:1 (const (plus table 8)))))'],
  ['stp x0, x1, [x2, 504]', '(set (mem (plus x2:2 504)) (concat x0:0 x1:1))'],
  ['b.lo away', '(set (pc) (if_then_else (ltu nzcv:64 0) (label_ref away) (pc)))'],
  ['bl s1', '(parallel (call (mem s1) 0) (clobber x30:30))'],
])('%j is read', (text, pattern) => expect(patternOf(text)).toBe(pattern));

test.each([
  ['add x0, x1, w2', "wrong operands for 'add'; write "],
  ['fadd d0, d1, s2', "write 'fadd d0..d31, d0..d31, d0..d31' or 'fadd s0..s31, s0..s31, s0..s31'"],
  ['ldr x0, 8(x1)', "write 'ldr x0..x30, ADDRESS' or "],
  ['ldr x0, [w1]', "wrong operands for 'ldr'"],
  ['ldr x0, [x1, #32768]', "1:9: error: '[x1, #32768]' is not an address that this 'ldr' can have"],
  ['ldr x0, [x1, x2, lsl #2]', 'is not an address'],
  ['ldp x0, x1, [x2, #4]', 'is not an address'],
  ['ldur x0, [x1, #256]', 'is not an address'],
  ['ldr w0, [x32, w1, sxtw]', "1:10: error: unknown register 'x32'"],
  ['add w0, w1, w31', "unknown register 'w31'"],
  ['lsl w0, w1, #32', "'32' is out of range for 'lsl', which takes 0 to 31"],
])('%j is refused', (text, message) => expect(read(text).messages).toEqual([expect.stringContaining(message)]));

test('no range is given for numbers that form none', () => {
  expect(read('add x0, x1, #5000').messages).toEqual(["1:14: error: '5000' is out of range for 'add'"]);
});

test.each(readdirSync(SAMPLES))('%s comes back unchanged', (sample) => {
  const text = readFileSync(join(SAMPLES, sample), 'utf8');
  const { lines, messages } = read(text);
  expect([`${lines.join('\n')}\n`, messages]).toEqual([text, []]);
});

test('the syntax is wholly that of the description', async () => {
  const target = await described(`
    (define_enum "register_name" [e0 e1])
    (define_enum "register_alias" [h0 h1])
    (define_enum "register_letter" [e h])
    (define_constants [(GENERAL_REGS_FIRST 0) (GENERAL_REGS_LAST 1)])
    (define_insn "*address"
      [(mem:HI (plus:SI (match_operand:SI 0 "register_operand" "r") (match_operand:SI 1 "const_int_operand" "n")))]
      "" "{%e0 : %n1}")
    (define_insn "load"
      [(set (match_operand:HI 0 "register_operand" "=r") (match_operand:HI 1 "memory_operand" "m"))]
      "" "load %h0,%1")`);
  expect(patternOf('load h0, {e1 : 4}', target)).toBe('(set h0:0 (mem (plus e1:1 -4)))');
  expect(read('load e0, {e1 : 4}', target).messages).toHaveLength(1);
});
