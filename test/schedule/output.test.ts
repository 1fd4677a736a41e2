import { CALL, at, dumpOf, mem, reg, scheduleDump, set } from '../support/dump';

/** Without the RTL and the remarks. */
const codeOf = async (lines: string[]) =>
  (await scheduleDump(lines))
    .assembly()
    .replace(/^#[( ].*\n|\t#.*/gm, '')
    .trim()
    .split(/\s*\n\s*/);

const load = (to: number, base = 9) => set(reg(to), mem(at(base), '0 ', '/u:DI'));
const use = (from: number) => set(reg(30), reg(from));
/** The load wants to go first. */
const MOVABLE = [set(reg(5)), load(6), use(6)];
const save = (register: number) => `/f ${set(mem(at(2, 8 * register), '9 '), reg(register))}`;

test('code that keeps its order is written back as it came', async () => {
  const lines = [
    'f:',
    '\t.loc 1 2 3',
    save(8),
    save(9),
    '\t.cfi_offset 8, -8',
    '\t.cfi_offset 9, -16',
    '',
    '# remark',
    ...MOVABLE,
    '\t.word 1',
  ];
  expect((await scheduleDump(lines, { keepOrder: true })).assembly()).toBe(dumpOf(lines));
});

test.each([
  ['nothing', [], ['op1', 'op0', 'op2']],
  ['a label', ['.L5:'], ['op0', '.L5:', 'op1', 'op2']],
  ['a directive', ['\t.p2align 3'], ['op0', '.p2align 3', 'op1', 'op2']],
  ['inline assembly', ['#APP', '\tnop', '#NO_APP'], ['op0', '#APP', 'nop', '#NO_APP', 'op1', 'op2']],
  ['the rest of a template', ['\t.reloc x', '1:', '\tmore'], ['op1', 'op0', '.reloc x', '1:', 'more', 'op2']],
])('with %s after an insn', async (_, between, expected) => {
  expect(await codeOf(MOVABLE.toSpliced(1, 0, ...between))).toEqual(expected);
});

test("an insn stays before a directive that may be its template's", async () => {
  expect(await codeOf([set(reg(5)), load(6), '\t.option pop'])).toEqual(['op0', 'op1', '.option pop']);
});

test('each insn keeps its source line', async () => {
  const lines = [
    '\t.loc 1 10 1 is_stmt 0',
    set(reg(5)),
    load(6),
    '\t.loc 1 20 1 is_stmt 1 view 0',
    load(7),
    use(6),
    use(7),
  ];
  expect(await codeOf(lines)).toEqual([
    ...['.loc 1 10 1 is_stmt 0', 'op1', '.loc 1 20 1 is_stmt 1 view -0', 'op2'],
    ...['.loc 1 10 1 is_stmt 0', 'op0', '.loc 1 20 1 is_stmt 1', 'op3', 'op4'],
  ]);
});

describe('unwind information', () => {
  const prologue = (first, second) => [
    ...[`/f ${set(reg(2), at(2, -99))}`, '\t.cfi_def_cfa_offset 99', save(7), save(8)],
    ...[`\t.cfi_offset ${first}, -8`, `\t.cfi_offset ${second}, -16`, load(7), use(7)],
  ];

  test('a save takes its own directive along', async () => {
    const code = await codeOf(prologue(7, 8));
    expect(code).toEqual([
      'op0',
      '.cfi_def_cfa_offset 99',
      'op1',
      '.cfi_offset 7, -8',
      'op3',
      'op2',
      '.cfi_offset 8, -16',
      'op4',
    ]);
  });

  test('under another numbering, no saved register changes before its directive', async () => {
    const code = await codeOf(prologue(71, 72));
    expect(code).toEqual([
      'op0',
      '.cfi_def_cfa_offset 99',
      'op1',
      'op2',
      '.cfi_offset 71, -8',
      '.cfi_offset 72, -16',
      'op3',
      'op4',
    ]);
  });

  test('the state is remembered before any restore', async () => {
    const restore = (register) => set(reg(register), mem(at(2, 8 * register), '9 '));
    const code = await codeOf([
      CALL,
      '.L1:',
      restore(7),
      '\t.cfi_remember_state',
      '\t.cfi_restore 7',
      restore(8),
      '\t.cfi_restore 8',
      use(8),
    ]);
    expect(code.slice(2)).toEqual(['.cfi_remember_state', 'op2', '.cfi_restore 8', 'op1', '.cfi_restore 7', 'op3']);
  });
});

describe('adjusting offsets', () => {
  const step = set(reg(5), at(5, 8));
  const withText = (lines: string[], seenOffset: number) =>
    dumpOf([set(reg(6), mem(at(9, seenOffset))), '.L1:', ...lines]).replace('op2\t', 'ld x6,0(x5)\t');
  const adjusted = async (text) => (await scheduleDump(text, { adjustOffsets: true })).assembly();
  const lines = [step, set(reg(6), mem(reg(5))), use(6)];

  test('changes the instruction and its RTL alike', async () => {
    const output = await adjusted(withText(lines, 16));
    expect(output).toMatch(
      /\(mem:DI \(plus:DI \(reg:DI 5 x5\) \(const_int 8\)\) \[0 {2}S8 A64\][^]*\tld x6,8\(x5\)\t# 2[^]*op1/,
    );
    expect(await adjusted(output)).toBe(output);
  });

  test('lets an increment go ahead of an access that has to wait', async () => {
    const late = [
      set(reg(7), mem(reg(9))),
      set(mem(reg(5)), reg(7)),
      step,
      set(reg(8), mem(reg(5), '0 ', '/u:DI')),
      use(8),
    ];
    const text = dumpOf([set(mem(at(9, -16)), reg(6)), '.L1:', ...late]).replace('op2\t', 'sd x7,0(x5)\t');
    expect(await adjusted(text)).toMatch(/op3[^]*op4[^]*\tsd x7,-8\(x5\)/);
  });

  test('uses no offset beyond those that the program shows to be valid', async () => {
    expect(await adjusted(withText(lines, -16))).toBe(withText(lines, -16));
  });
});
