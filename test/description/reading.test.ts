import { diagnosticsOf, filesOf, insnsOf, messagesOf, namesOf } from '../support/describe';

const insn = (name, template = '"op"') => `(define_insn "${name}" [(const_int 0)] "" ${template})\n`;

describe('encodings', () => {
  const clean = `;; café\n${insn('')}(define_insn "two" [(match_operand 0 "" "r,m")] "" "@\n a\n b")\n`;
  const utf16 = Buffer.from(`\ufeff${clean}`, 'utf16le');
  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${clean}`)],
    ['CRLF', Buffer.from(clean.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(clean.replaceAll('\n', '\r'))],
    ['UTF-16LE', utf16],
    ['UTF-16BE', Buffer.from(utf16).swap16()],
    ['UTF-16 without a mark', utf16.subarray(2)],
    ['Latin-1', Buffer.from(clean, 'latin1')],
    ['form feeds', Buffer.from(clean.replaceAll('(define', '\f(define'))],
    ['no last newline', Buffer.from(`${clean}; end`)],
  ])('a file with %s reads like a clean one', async (_, bytes) => {
    expect(await filesOf(bytes)).toEqual(await filesOf(clean));
  });

  test('a Latin-1 comment leaves UTF-8 in a template alone', async () => {
    const bytes = Buffer.concat([Buffer.from(';; café\n', 'latin1'), Buffer.from(insn('one', '"é"'))]);
    expect((await insnsOf(bytes))[0].output.template).toBe('é');
  });

  test.each([
    ['# Title\n\nSome text (really).\n', /Markdown/],
    ['Title\n=====\n\n```\n(define_insn "x")\n```\n', /Markdown/],
    ['\x7fELF\x02\0\0', /not text/],
  ])('%j is refused in one message', async (text, message) => {
    expect(await messagesOf(text)).toEqual([expect.stringMatching(message)]);
  });
});

describe('syntax', () => {
  test('comments may stand anywhere between words', async () => {
    const [{ operands }] = await insnsOf(
      '( ; a\n define_insn /* b */ ("one") [(match_operand /* c */ : SI 0;d\n)] "" "op")',
    );
    expect(operands[0].mode).toBe('SI');
  });

  test.each([
    `{ return "}"; }`,
    `{ return "\${"; }`,
    `{ /* { */ return '}' ? "a" : "b"; }`,
    `{ // it's\n return "{x}"; }`,
  ])('the block %s ends where C ends it', async (block) =>
    expect(await namesOf(insn('one', block) + insn('two'))).toEqual(['one', 'two']),
  );

  test('constants may name constants, and enums continue', async () => {
    const names = await namesOf(`
      (define_c_enum "unspec" [A (B 7) C]) (define_c_enum "unspec" [D]) (define_enum "cpu" [old new])
      (define_constants [(ALIAS C)])
      (define_int_iterator N [A ALIAS D CPU_NEW])
      (define_insn "n<N>" [(unspec [(pc)] N)] "" "")`);
    expect(names).toEqual(['n0', 'n8', 'n3', 'n1']);
  });

  test('a compact heading that names no operand gets a warning', async () => {
    const messages = await messagesOf('(define_insn "one" [(match_operand 0)] "" {@ [cons: =0, 2]\n[r, r] mv\n})');
    expect(messages).toEqual([expect.stringMatching(/^1:57: warning: .*operand 2/)]);
  });

  test('an attribute can give the code', async () => {
    const text = `(define_code_iterator op [plus minus]) (define_code_attr inverse [(plus "minus") (minus "plus")])
      (define_insn "<code>_<inverse>" [(op (<inverse> (pc) (pc)) (pc))] "" "")`;
    expect(await namesOf(text)).toEqual(['plus_minus', 'minus_plus']);
  });

  test("names of JavaScript's own are ordinary names", async () => {
    const text = `(define_mode_iterator __proto__ [constructor]) (define_constants [(toString 0)])
      (define_insn "valueOf<mode>" [(match_operand:__proto__ toString "hasOwnProperty")] "" "")`;
    expect(await insnsOf(text)).toMatchObject([
      { name: 'valueOfconstructor', operands: [{ mode: 'constructor', allowsMem: false }] },
    ]);
  });
});

describe('includes', () => {
  test('are sought in -I folders, beside the top file, and beside the including file', async () => {
    const files = {
      'main.md': '(include "a.md") (include ("sub/b.md"))',
      'a.md': insn('shadowed'),
      'extra/a.md': insn('flag'),
      'sub/b.md': '(include "c.md") (include "d.md")',
      'c.md': insn('top'),
      'sub/c.md': insn('shadowed'),
      'sub/d.md': insn('beside'),
    };
    expect(await namesOf(files, { includeDirs: ['extra'] })).toEqual(['flag', 'top', 'beside']);
  });

  test('a message names the iterator value and the include chain', async () => {
    const [{ file, line, column, notes }] = await diagnosticsOf({
      'main.md': '(define_mode_iterator W [SI DI]) (define_mode_attr c [(SI "r") (DI "Z")])\n(include "a.md")',
      'a.md': '\n\n(include "b.md")',
      'b.md': '(define_insn "*x" [(match_operand:W 0 "" "<c>")] "" "")',
    });
    expect([file, line, column]).toEqual(['b.md', 1, 42]);
    expect(notes.map((note) => `${note.file}:${note.line}: ${note.message}`)).toEqual([
      "main.md:1: in the copy where mode iterator 'W' is 'DI'",
      'a.md:3: included from here',
      'main.md:2: included from here',
    ]);
  });
});

describe('several faults', () => {
  test('all independent ones show in one run, in order', async () => {
    const diagnostics = await diagnosticsOf(
      [
        '(define_insn "a" [(pluss (pc) (pc))] "" "op")',
        '(define_insn "b" [(const_int 0)] "" "op"',
        '(define_insn_reservation "r" 1 (const_int 1) "nowhere")',
        '(define_insn "c" [(const_int 0)] "" "op)',
        '(define_insn "d" [(match_operand 0 "" "Z")] "" "op")',
        '(include "absent.md")',
        '(define_insn "e" [(match_operand 1)] "" "op" [(set_attr "kind" "x")])',
      ].join('\n'),
    );
    expect(diagnostics.map(({ line }) => line)).toEqual([1, 2, 3, 4, 5, 6, 7, 7]);
  });

  test('an unknown code does not hide the faults inside and around it', async () => {
    const messages = await messagesOf(
      '(define_insn "a" [(plsu (nge (match_operand 0 "" "q")))] "" "x" [(set_attr "tpye" "x")])',
    );
    expect(messages.map((message) => /'(\w+)'/.exec(message)[1])).toEqual(['plsu', 'nge', 'q', 'tpye']);
  });

  test('a broken definition causes no errors at its uses', async () => {
    const messages = await messagesOf(`(define_cpu_unit "p0, p1"\n(define_constants [(A 1) (B)])
      (define_insn_reservation "r" 1 (const_int 1) "p0|p1") (define_insn "x" [(reg B)] "" "")`);
    expect(messages).toEqual([expect.stringMatching(/^1:1:/), expect.stringMatching(/^2:26:/)]);
  });

  test('a missing include does not bury its own message', async () => {
    const uses = Array.from({ length: 20 }, (_, n) => `(define_insn "*x" [(reg R${n})] "" "")`);
    const [only, ...others] = await diagnosticsOf(`(include "registers.md")\n${uses.join('\n')}`);
    expect([only.notes[0].message, others]).toEqual([expect.stringContaining('20 messages'), []]);
  });

  test('a name in a continued string is placed on its own line', async () => {
    const text = '(define_cpu_unit "a")\n(define_insn_reservation "r" 1 (const_int 1) "a,\\\n   a+typo")';
    expect(await messagesOf(text)).toEqual(["3:6: error: unknown unit or reservation 'typo'"]);
  });
});

describe('limits', () => {
  const reserving = (expression) =>
    `(define_cpu_unit "a,b") (define_insn_reservation "r" 1 (const_int 1) "${expression}")`;
  const numbered = (length, make) => Array.from({ length }, (_, n) => make(n)).join(' ');
  test.each([
    ['nested expressions', `(define_insn "x" [${'(neg '.repeat(1e5)}(pc)${')'.repeat(1e5)}] "" "")`],
    ['a long conjunction', `(define_predicate "p" (and ${'(match_test "1") '.repeat(2e4)}))`],
    ['a nested reservation', reserving(`${'(a,'.repeat(2e4)}b${')'.repeat(2e4)}`)],
    ['a repeat count', reserving('a+b*999999999999')],
    ['repeats of repeats', reserving('a+b*5000*5000')],
    ['alternatives', reserving('(a|b)*60')],
    [
      'doubling reservations',
      `(define_reservation "r0" "a|b") ${numbered(60, (n) => `(define_reservation "r${n + 1}" "r${n}+r${n}")`)} ${reserving('r60')}`,
    ],
    [
      'iterator copies',
      `${numbered(40, (n) => `(define_int_iterator I${n} [0 1])`)} (define_insn "*x" [${numbered(40, (n) => `(reg I${n})`)}] "" "")`,
    ],
    [
      'doubling iterators',
      `(define_int_iterator I0 [0 1]) ${numbered(17, (n) => `(define_int_iterator I${n + 1} [I${n} I${n}])`)}`,
    ],
  ])('%s beyond the limit', async (_, text) => {
    expect(await messagesOf(text)).toEqual([expect.stringMatching(/error: .*limit of \d/)]);
  });
});
