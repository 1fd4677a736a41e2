import { standardC } from '../../src/description/c-text';
import { diffFiles, diffTexts, edited, filesOf, type Edit } from './support';

const RV64 = filesOf('rv64');
const linesAfter = async (...edits: Edit[]) => (await diffFiles('rv64.md', RV64, edited(RV64, ...edits))).lines;

describe('on rv64', () => {
  test('comments, layout, renumbered insns and unspecs, and a restated default make no difference', async () => {
    const lines = await linesAfter(
      ['integer.md', /;;.*/g, ''],
      ['integer.md', /"=r,r"/g, '"=r, r"'],
      ['integer.md', /\[\(set_attr "type" "alu"\)\]/g, '[(set_attr "length" "4")]'],
      ['predicates.md', /INTVAL \(op\)/g, 'INTVAL( op /* the operand */\n)'],
      ['system.md', /UNSPECV_FENCE\s+UNSPECV_ENVIRONMENT_CALL/, 'UNSPECV_ENVIRONMENT_CALL UNSPECV_FENCE'],
      ['rv64.md', '(include "integer.md")\n(include "float.md")', '(include "float.md") (include "integer.md")'],
      ['rv64.md', '"alu,pair,', '"pair,alu,'],
      ['pipeline.md', '"branch,jump,call"', '"call, branch, jump"'],
    );
    expect(lines).toEqual([]);
  });

  test('each edit gives one entry, however many insns it reaches', async () => {
    const lines = await linesAfter(
      ['integer.md', '"not\\t%0,%1"', '"xori\\t%0,%1,-1"'],
      ['integer.md', '""\n  "neg<w>', '"HAS_NEG"\n  "neg<w>'],
      ['integer.md', '"*negsi2_extended"', '"*negate_word"'],
      ['integer.md', /(addi<w>\\t%0,%1,%2"\s*\[\(set_attr "type") "alu"/, '$1 "alu,pair"'],
      ['rv64.md', '"length" "" (const_int 4)', '"length" "" (const_int 2)'],
    );
    expect(lines).toEqual([
      'Insns:',
      '  ~ *negate_word: name *negsi2_extended -> *negate_word',
      '  ~ negdi2, negsi2: condition (none) -> HAS_NEG',
      '  ~ one_cmpldi2, one_cmplsi2: template not\\t%0,%1 -> xori\\t%0,%1,-1',
      'Attributes:',
      '  ~ length: default 4 -> 2',
      'Attribute values:',
      '  type alu -> pair: adddi3 (alternative 1), addsi3 (alternative 1)',
    ]);
  });

  test('a sweeping change is cut to fit a commit message', async () => {
    const lines = await linesAfter(
      ['integer.md', /"register_operand"/g, '"nonmemory_operand"'],
      ['rv64.md', '(include "idioms.md")', ''],
    );
    expect(lines.filter((line) => line.length > 72)).toEqual([]);
    expect(lines.length).toBeLessThan(60);
    expect(lines.join(' ')).toMatch(/and\s+\d+\s+more/);
  });
});

const insn = (
  name: string,
  source: string,
  { condition = '', template = '"op"', constraint = '=r', settings = '' } = {},
) =>
  `(define_insn "${name}" [(set (match_operand:SI 0 "register_operand" "${constraint}") ${source})] "${condition}" ${template} [${settings}])\n`;
const operand = (predicate: string) => `(match_operand:SI 1 "${predicate}_operand")`;
const [NEG, NOT, ABS] = ['neg', 'not', 'abs'].map((code) => `(${code}:SI ${operand('register')})`);
const linesOf = async (old: string, changed: string) => (await diffTexts(old, changed)).lines;

test.each(['', '*same'])('insns called "%s" are told apart by their patterns', async (name) => {
  const old = insn('first', '(pc)') + insn(name, NEG) + insn(name, NOT);
  const { insns } = (
    await diffTexts(
      old,
      insn(name, ABS) + insn(name, NOT, { template: '"other"' }) + insn(name, NEG) + insn('first', '(pc)'),
    )
  ).difference;
  expect(insns).toMatchObject({ removed: [], changed: [{ fields: [{ field: 'template', old: 'op', new: 'other' }] }] });
  expect(insns.added).toHaveLength(1);
});

test.each([
  ['a wider predicate', operand('general'), operand('register'), '', '', true],
  ['a constant and an operand that may be it', operand('immediate'), '(const_int 0)', '', '', true],
  ['an operator and an operation', `(match_operator:SI 2 "" [${operand('register')}])`, NEG, '', '', true],
  ['unrelated conditions', NEG, NEG, 'A', 'B', true],
  ['predicates of other codes', operand('memory'), operand('register'), '', '', false],
  ['other operations', NEG, NOT, '', '', false],
  ['other modes', NEG, NEG.replaceAll('SI', 'HI'), '', '', false],
  ['contrary conditions', NEG, NEG, 'A && WIDE', '(!WIDE)', false],
  ['conditions that only look contrary', NEG, NEG, 'A || B && WIDE', '!WIDE', true],
])('two insns change places, with %s', async (_, one, other, oneCondition, otherCondition, matters) => {
  const [a, b] = [insn('a', one, { condition: oneCondition }), insn('b', other, { condition: otherCondition })];
  expect(await linesOf(b + a, a + b)).toEqual(matters ? ['Insns:', '  ~ a: now tried before b'] : []);
});

describe('unspecs', () => {
  const using = (members: string, used: string) =>
    `(define_c_enum "unspec" [${members}])${insn('a', `(unspec [(pc)] ${used})`)}`;

  test('differ by name, although the number is the same', async () => {
    const { insns } = (await diffTexts(using('ONE TWO', 'ONE'), using('TWO ONE', 'TWO'))).difference;
    expect(insns.changed).toMatchObject([{ fields: [{ field: 'pattern' }] }]);
  });

  test('may be plain constants, whose values then do not count', async () => {
    const numbered = (number: number) =>
      `(define_constants [(ROTATE ${number}) (LINK ${number})])${insn('a', '(unspec [(pc)] ROTATE)')}`;
    expect(await linesOf(numbered(1), numbered(2))).toEqual(['Constants:', '  ~ LINK: value 1 -> 2']);
  });
});

test('the C of a template counts, and its layout does not', async () => {
  const old = insn('a', NEG, { template: '{ return wide ? "a b" : "c"; }' });
  expect(await linesOf(old, insn('a', NEG, { template: '"* return wide?\\"a b\\"\n:\\"c\\"; // why\n"' }))).toEqual([]);
  expect((await linesOf(old, old.replace('a b', 'a  b'))).join(' ')).toContain('template');
});

test.each([
  ['a - -b', 'a--b'],
  ['a & &b', 'a && b'],
  ['(a) && (b)', 'a) && (b'],
  ['#if A\nb\n#endif', '#if A b\n#endif'],
  ['"/* a */"', '"/* b */"'],
])('the C %j is not %j', (one, other) => {
  expect(standardC(one)).not.toBe(standardC(other));
});

describe('attribute values', () => {
  const ATTRIBUTES = `(define_attr "type" "a,b,c" (const_string "a"))
    (define_attr "size" "" (if_then_else (eq_attr "type" "a") (const_int 2) (const_int 4)))`;
  const setting = (settings: string, constraint = '=r,m') => ATTRIBUTES + insn('x', NEG, { constraint, settings });

  test('are compared by value, not by spelling', async () => {
    const spelled = '(set (attr "type") (cond [(eq_attr "alternative" "1") (const_string "b")] (const_string "*")))';
    expect(await linesOf(setting('(set_attr "type" "a,b")'), setting(spelled))).toEqual([]);
  });

  test('name the cause, not what follows from it', async () => {
    expect(await linesOf(setting(''), setting('(set_attr "type" "c")'))).toEqual([
      'Attribute values:',
      '  type a -> c: x',
    ]);
  });

  test('follow their alternatives when one is put in', async () => {
    const { difference } = await diffTexts(
      setting('(set_attr "type" "a,b")'),
      setting('(set_attr "type" "c,a,c")', '=o,r,m'),
    );
    expect(difference.attributeValues).toEqual([
      { attribute: 'type', old: 'b', new: 'c', insns: [{ name: 'x', alternatives: [2] }] },
    ]);
  });

  test('that C decides are compared as expressions, for each alternative', async () => {
    const sized = (c: string) =>
      setting(`(set (attr "size") (if_then_else (eq_attr "alternative" "0") (symbol_ref "${c}") (symbol_ref "g ()")))`);
    expect(await linesOf(sized('f (1)'), sized('f (2)'))).toEqual([
      'Attribute values:',
      '  size (symbol_ref "f (1)") -> (symbol_ref "f (2)"): x (alternative 0)',
    ]);
  });
});

test.each([
  ['splits', `(define_split [(set (pc) ${NEG})] "OLD" [(pc)])`, 'condition'],
  ['peephole2s', `(define_peephole2 [(set (pc) ${NEG})] "" [(pc)] { OLD; })`, 'preparation'],
  ['insns', `(define_expand "e" [(pc)] "" { OLD; })`, 'preparation'],
  ['predicates', '(define_predicate "p" (match_test "OLD"))', 'test'],
  ['constraints', '(define_register_constraint "f" "OLD")', 'class'],
  ['constants', '(define_constants [(A OLD)])', 'value'],
  ['attributes', '(define_attr "a" "x,OLD" (const_string "x"))', 'values'],
  ['delays', '(define_delay (const_int 1) [(match_test "OLD") (nil) (nil)])', 'slots'],
])('%s are compared', async (section, form, field) => {
  const changes = async (old: string, changed: string) =>
    (await diffTexts(`${insn('a', NOT)}${old}`, `${insn('a', NOT)}${changed}`)).difference[section];
  expect((await changes(form, form.replace('OLD', 'NEW'))).changed).toMatchObject([{ fields: [{ field }] }]);
  expect((await changes('', form)).added).toHaveLength(1);
  expect((await changes(form, '')).removed).toHaveLength(1);
});
