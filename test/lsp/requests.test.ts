import type { CompletionItem, DocumentSymbol, SymbolInformation } from 'vscode-languageserver';
import { CURSOR, Editor } from '../../conformance/support/editor';
import { copyOf, spelled } from './session';

const EXTRA = `;; What rv64 itself does not use.
(define_enum "core" [small large])
(define_enum_attr "cpu" "core" (const (symbol_ref "cpu")))
(define_attr "weight" "light,load"
  (cond [(eq_attr "cpu" "!large") (const_string "load")] (const_string "light")))
(define_constraint "Ua1" "See \`\`\` and <b>." (match_test "satisfies_constraint_J (op) && CORE_LARGE"))
(define_int_iterator SHIFTS [${Array.from({ length: 100 }, (_, index) => index).join(' ')}])
(define_cpu_unit "spare" "issue")
(presence_set "spare" "slot0 memory")
(define_insn_reservation "spare_use" 1 (eq_attr "weight" "light") "spare*2, nothing")
(define_insn "many<SHIFTS>_<INT:size>"
  [(set (match_operand:INT 0 "register_operand" "=&fUa1I")
        (unspec:INT [(reg:DI RA_REGNUM) (const_int SHIFTS)] 0))]
  ""
  "many")
(define_insn "compact"
  [(set (match_operand:DI 0 "register_operand") (const_int 77))]
  ""
  {@ [cons: =0; attrs: weight, type]
     [f; light, load] a
     [r; load, alu] b
  })
(define_split [(neg:INT (const_int 1))] "" [(const_int 2)])
`;

const { path, read, write } = copyOf('rv64', { 'rv64/extra.md': EXTRA });
write('rv64/rv64.md', `${read('rv64/rv64.md')}(include "extra.md")\n`);
const at = (name: string) => path(`rv64/${name}.md`);

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start();
  for (const name of ['pipeline', 'integer', 'extra', 'rv64']) await editor.open(at(name));
});
afterAll(async () => expect(await editor.stop()).toBe(0));

test.each([
  ['pipeline', '"slot0 | ‸slot1"', ['pipeline.md slot1']],
  ['pipeline', '"any_slot‸ + multiplier', ['pipeline.md any_slot']],
  ['pipeline', '"divider" "‸integer_divide"', ['pipeline.md integer_divide']],
  ['pipeline', '"int_mul,‸*_load"', ['pipeline.md int_load', 'pipeline.md float_load']],
  ['pipeline', '(eq_attr "‸type"', ['rv64.md type']],
  ['pipeline', '"branch,ju‸mp,call"', ['rv64.md jump']],
  ['pipeline', 'divider * 1‸7', []],
  ['pipeline', ';; A ‸divider', []],
  ['integer', '(plus:‸INT', ['iterators.md INT']],
  ['integer', 'add<‸w>', ['iterators.md w']],
  ['integer', '"add<‸mode>3"', ['iterators.md INT']],
  ['integer', '(‸bitwise:', ['iterators.md bitwise']],
  ['integer', '"‸reg_or_imm12_operand"', ['predicates.md reg_or_imm12_operand']],
  ['integer', '"r,‸I"', ['constraints.md I']],
  ['extra', '"slot0 ‸memory"', ['pipeline.md memory']],
  ['extra', '<‸INT:size>', ['iterators.md INT']],
  ['extra', '<INT:‸size>', ['iterators.md size']],
  ['extra', 'many<‸SHIFTS>', ['extra.md SHIFTS']],
  ['extra', '=&‸fUa1I', ['constraints.md f']],
  ['extra', '=&fUa‸1I', ['extra.md Ua1']],
  ['extra', '=&fUa1‸I', ['constraints.md I']],
  ['extra', '‸RA_REGNUM', ['registers.md RA_REGNUM']],
  ['extra', '"!‸large"', ['extra.md large']],
  ['extra', '‸CORE_LARGE', ['extra.md large']],
  ['extra', 'satisfies_constraint_‸J', ['constraints.md J']],
  ['extra', '(const_string "‸load")', ['extra.md load']],
  ['extra', '[‸f; light', ['constraints.md f']],
  ['extra', 'light, ‸load]', ['rv64.md load']],
  ['extra', '[r; ‸load,', ['extra.md load']],
  ['rv64', '(include "‸moves.md")', ['moves.md ']],
])('in %s.md, %s leads to %j', async (name, around, expected) => {
  expect(spelled(editor, await editor.definitions(at(name), around))).toEqual(expected);
});

test.each([
  ['pipeline', '"memory,control,multiplier,‸fpu"', /^(pipeline.md fpu\n)+$/],
  ['pipeline', '(define_insn_reservation "‸int_load"', /^pipeline.md \*_load\n$/],
  ['extra', '"light,‸load"', /^(extra.md load\n){2}$/],
  ['extra', '[small ‸large]', /^extra.md large\nextra.md CORE_LARGE\n$/],
  ['extra', '(define_constraint "‸Ua1"', /^extra.md Ua1\n$/],
  ['integer', '"r,‸I"', /^(\w+.md I\n){5,}extra.md I\n$/],
  ['integer', '"‸register_operand"', /^(\w+.md register_operand\n){100,}$/],
])('in %s.md, %s has its references', async (name, around, expected) => {
  expect(`${spelled(editor, await editor.references(at(name), around)).join('\n')}\n`).toMatch(expected);
});

test('references hold the definition only if asked to', async () => {
  const lines = async (withDefinition: boolean) =>
    (await editor.references(at('extra'), '"‸spare*2', withDefinition)).map(({ range }) => range.start.line);
  expect([await lines(false), await lines(true)]).toEqual([
    [8, 9],
    [7, 8, 9],
  ]);
});

test.each([
  ['integer', '"‸add<mode>3"', /^2 expansions[^]*adddi3\n.*plus:DI[^]*addi %0[^]*addsi3[^]*addiw %0,%1,%2/],
  ['extra', '(‸define_insn "many', /^200 expansions[^]*many0_d[^]*\nmany31_d\n```\n\nand 168 more$/],
  ['extra', '(‸define_split', /^2 expansions[^]*neg:DI[^]*to \[\(const_int 2\)\][^]*neg:SI/],
  ['pipeline', '"‸int_div32"', /^cycle +0 1-17 or 0 1-17\nslot0 +# \.+ +\. \.+\n[^]*divider +\. #+/m],
  ['pipeline', '"‸both_slots, slot0"', /slot0 +#\nslot1 +#\n[^]*reservation both_slots, pipeline.md:16/],
  ['pipeline', '"‸fpu_*"', /^\d+ insn reservations\n[^]*fpu_fma/],
  ['integer', '(plus:‸INT', /\(define_mode_iterator INT \[DI SI\]\)\n```$/],
  ['integer', '(‸plus:INT', /\(plus EXPRESSION EXPRESSION\)/],
  ['extra', '‸RA_REGNUM', /\n\(RA_REGNUM 1\)\n/],
  ['extra', '=&f‸Ua1I', /^````text\n[^]*See ``` and <b>[^]*\n````$/],
])('in %s.md, %s has a hover', async (name, around, expected) => {
  expect(await editor.hover(at(name), around)).toMatch(expected);
});

describe('completion, in a form that is still being typed', () => {
  async function typing<Result>(text: string, work: (around: string) => Promise<Result>): Promise<Result> {
    const [before, typed] = [';; What rv64', `${text.replace(CURSOR, '')}\n;; What rv64`];
    await editor.replace(at('extra'), before, typed);
    const result = await work(text.includes(CURSOR) ? text : text + CURSOR);
    await editor.replace(at('extra'), typed, before);
    return result;
  }

  test.each([
    ['(', 'define_insn', 'plus'],
    ['(define_res', 'define_reservation', 'slot0'],
    ['(define_insn "a" [(set (', 'bitwise', 'define_insn'],
    ['(define_insn "a" [(plus:', 'INT', 'bitwise'],
    ['(define_insn "a" [(plus:S', 'SI', 'plus'],
    ['(define_insn "a<', 'size', 'type'],
    ['(define_insn "a" [(reg:<INT:', 'size', 'INT'],
    ['(define_insn "a" [(reg:DI ', 'RA_REGNUM', 'INT'],
    ['(define_insn "a" [(match_operand:DI 0 "', 'reg_or_imm12_operand', 'I'],
    ['(define_insn "a" [(match_operand:DI 0 "‸" "")])', 'register_operand', 'I'],
    ['(define_insn "a" [(match_operand:DI 0 "" "=r,', 'Ua1', 'register_operand'],
    ['(define_insn "a" [] "" "" [(set_attr "', 'type', 'alu'],
    ['(define_insn "a" [] "" "" [(set_attr "type" "alu,\n  ', 'fload', 'light'],
    ['(define_insn "a" [] "" { return ', 'reg_or_imm12_operand', 'slot0'],
    ['(define_insn_reservation "a" 1 (eq_attr "cpu" "', 'large', 'alu'],
    ['(define_reservation "a" "slot0 + (mu', 'multiplier', 'int_mul'],
    ['(define_bypass 1 "', 'int_mul', 'multiplier'],
    ['(define_cpu_unit "a" "', 'float_divide', 'slot0'],
    ['(include "../rv64/', '../rv64/moves.md', '../rv64/hooks.ts'],
  ])('%j offers %s and not %s', async (text, offered, withheld) => {
    const labels = await typing(text, (around) => editor.completions(at('extra'), around));
    expect(labels).toContain(offered);
    expect(labels).not.toContain(withheld);
  });

  test.each(['(define_insn "a', '(define_insn "a" ; (', ';; ('])('%j offers nothing', async (text) => {
    expect(await typing(text, (around) => editor.completions(at('extra'), around))).toEqual([]);
  });

  test('only the unfinished constraint of a run is replaced', async () => {
    const text = '(define_insn "a" [(match_scratch:DI 0 "=fUa';
    const [{ textEdit }] = await typing(text, (around) =>
      editor.ask<CompletionItem[]>('completion', at('extra'), around),
    );
    expect(textEdit).toMatchObject({
      range: { start: { character: text.length - 2 }, end: { character: text.length } },
    });
  });

  test.each([
    '(define_reservation "a" "‸slot0 +',
    '(define_reservation "a "‸slot0")',
    '(define_insn_reservation "a" 1 (eq_attr "type" "alu"))) "‸slot0")',
    `(define_reservation "a" "‸slot0" ${'(['.repeat(5000)}`,
  ])('a fault leaves navigation in its own form and the others (%#)', async (text) => {
    const found = await typing(text, async (around) => [
      ...(await editor.definitions(at('extra'), around)),
      ...(await editor.definitions(at('extra'), '"‸spare*2')),
    ]).then((locations) => locations.map(({ range }) => range.start.character));
    expect(found).toEqual([18, 18]);
  });
});

test('the outline names each form, with the values of an attribute under it', async () => {
  const symbols = await editor.ask<DocumentSymbol[]>('documentSymbol', at('extra'), '');
  expect(symbols.map(({ name, children = [] }) => [name, ...children.map((child) => child.name)].join(' '))).toEqual([
    ...['core small large', 'cpu', 'weight light load', 'Ua1', 'SHIFTS', 'spare', 'presence_set', 'spare_use'],
    ...['many<SHIFTS>_<INT:size>', 'compact', 'define_split'],
  ]);
  expect(symbols[2].range).toMatchObject({ start: { line: 3, character: 0 }, end: { line: 4 } });
});

test('workspace symbols come from files that are not open too', async () => {
  const found = await editor.connection.sendRequest<SymbolInformation[]>('workspace/symbol', { query: 'imm12_OP' });
  expect(found).toContainEqual(
    expect.objectContaining({ name: 'reg_or_imm12_operand', containerName: 'define_predicate' }),
  );
  expect(found.every(({ name }) => name.includes('imm12_op'))).toBe(true);
});
