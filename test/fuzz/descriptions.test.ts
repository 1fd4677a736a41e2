// The smallest form of each kind of fault that fuzzing has found in descriptions and their C.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate, loadTarget, schedule } from '../../src';
import { messagesOf } from '../support/describe';
import { repeated } from '../support/times';

const MACHINE = readFileSync(join(__dirname, '../../conformance/fuzz/samples/machine.md'), 'utf8');
const COST = /\(define_attr "cost".*/;

/** The reservation of the instruction, or the error. */
async function outcomeOf(description: string, instruction = 'addi r1, r2, 4', defines = {}) {
  const options = { jobs: 1, readFile: () => description, defines: { IS_SLOW: '0', EXTRA_BYTES: '0', ...defines } };
  const { functions, diagnostics } = schedule(instruction, await loadTarget('main.md', options));
  const assumed = diagnostics.some(({ name }) => name === 'assumption') ? ', assumed' : '';
  return functions.length > 0 ? `${functions[0].blocks[0].insns[0].reservation}${assumed}` : diagnostics[0].message;
}

/** `a0` is 1, each later attribute is `link` of the one before, and the reservation `alu` asks for the last. */
const withChain = (length: number, link: (earlier: string) => string) =>
  MACHINE.replace(
    COST,
    `(define_attr "a0" "" (const_int 1))
     ${repeated(length, (index) => `(define_attr "a${index + 1}" "" ${link(`a${index}`)})`)}
     (define_attr "cost" "" (attr "a${length}"))`,
  );

test('a form that holds its own unknown name still gets its error', async () => {
  const { diagnostics } = await generate(['main.md'], { jobs: 1, readFile: () => '(p1 "p1")' });
  expect(diagnostics).toEqual([expect.objectContaining({ severity: 'error', line: 1, column: 2 })]);
});

test('repeats within repeats are bounded', async () => {
  const form = '(define_insn "v" [(unspec [(unspec [(pc) repeated x9000] 1) repeated x9000] 1)] "" "v")';
  expect(await messagesOf(form)).toEqual(['1:70: error: repeats add more than the limit of 100,000 expressions']);
});

test('an enum has no infinite value', async () => {
  expect(await messagesOf(`(define_enum "e" [(a ${'9'.repeat(400)})])`)).toContain(
    '1:22: error: the value of an enum must fit 64 bits',
  );
});

test('a chain of attributes is followed for hundreds of links, and is unknown beyond', async () => {
  expect(await outcomeOf(withChain(300, (earlier) => `(attr "${earlier}")`))).toBe('alu');
  expect(await outcomeOf(withChain(3000, (earlier) => `(attr "${earlier}")`))).toBe('alu, assumed');
  const deep = (earlier: string) => `${'(plus (const_int 1) '.repeat(480)}(attr "${earlier}")${')'.repeat(480)}`;
  expect(await outcomeOf(withChain(12, deep))).toBe('alu, assumed');
});

test('C that uses itself, or each link of a chain twice, ends in an unknown', async () => {
  const twice = (earlier: string) => `(symbol_ref "get_attr_${earlier} (insn) + get_attr_${earlier} (insn)")`;
  expect(await outcomeOf(withChain(8, twice))).toBe('alu');
  expect(await outcomeOf(withChain(50, twice))).toBe('alu, assumed');
  for (const test of ['small_operand (op, mode) || '.repeat(3) + '0', `${'~'.repeat(1400)}small_operand (op, mode)`])
    expect(await outcomeOf(MACHINE.replace('IS_SMALL', test))).toBe('alu');
  const macros = Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`C${index}`, `C${index + 1}`]));
  expect(await outcomeOf(MACHINE, undefined, { ...macros, EXTRA_BYTES: 'C0' })).toBe('alu, assumed');
});

test.each([
  [
    'arms of a cond',
    COST,
    `(define_attr "cost" "" (cond [${'(match_test "X") (const_int 1)'.repeat(9000)}] (const_int 1)))`,
  ],
  ['negations of a value', '(eq_attr "type" "alu")', `(eq_attr "type" "${'!'.repeat(30_000)}alu")`],
  ['letters of a constraint', '"r,I"', `"r,${'I'.repeat(20_000)}"`],
])('thousands of %s take no stack', async (_, before, after) => {
  expect(await outcomeOf(MACHINE.replace(before, after))).toBe('alu');
});

test('a template of thousands of tokens cannot be typed', async () => {
  expect(await outcomeOf(MACHINE.replace('%0,%1"', `%0,%1${'#'.repeat(20_000)}"`), 'ld r1, 0(r2)')).toMatch(/'ld'/);
});

test('a mode may be named like a member of every object', async () => {
  expect(await outcomeOf(MACHINE.replaceAll(':DI', ':valueOf'), 'ld r1, 8(r2)')).toBe('load');
});

test('a word of no bytes is not believed', async () => {
  expect(await outcomeOf(MACHINE.replace('(WIDTH 8)', '(WIDTH 8) (UNITS_PER_WORD 0)'))).toBe('alu');
});

test("thousands of alternatives are lined up in GCC's way", async () => {
  const messages = await messagesOf(`
    (define_cpu_unit "a,b,c,d,e,f,x")
    (define_insn_reservation "r" 1 (const_int 1) "(a*2, b*2, x) + (c, d, e, f), (x|a) * 11")`);
  expect(messages).toContainEqual(expect.stringMatching(/^3:.*GCC misaligns/));
});

test('the values of all iterators together are bounded', async () => {
  const doubled = repeated(16, (index) => `(define_mode_iterator M${index + 1} [M${index} M${index}])`);
  const copies = repeated(14, (index) => `\n(define_mode_iterator C${index} [M16])`);
  const messages = await messagesOf(`(define_mode_iterator M0 [SI])${doubled}${copies}`);
  expect(messages).toEqual([
    expect.stringMatching(/:28: error: this brings the values of all iterators past the limit of 1,000,000$/),
  ]);
});
