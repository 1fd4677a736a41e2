// What JavaScript's objects inherit is an ordinary name: each result is that of the same input under dull names.
import { pathToFileURL } from 'node:url';
import { inflateRawSync } from 'node:zlib';
import { DiagnosticSeverity, type Position } from 'vscode-languageserver';
import { Editor } from '../../conformance/support/editor';
import { check, compile, diff, generate, loadTarget, loops, run, schedule } from '../../src';
import { genautomata } from '../../src/driver/genautomata';
import { reportFiles } from '../../src/driver/report';
import { workspace } from '../support/cli';
import { machineOf } from '../support/compile';

const INHERITED = ['constructor', '__proto__', 'toString'];
/** As long, and in the same order, so that no layout changes. */
const DULL = ['constructoq', '__protq__', 'toStrinq'];

type Fill = (text: string) => string;

/** `$0`, `$1` and `$2` take turns to be each name. Gives the result under dull names. */
async function expectOrdinary<Result>(work: (fill: Fill) => Promise<Result>): Promise<Result> {
  const under = (names: string[], turn: number) =>
    work((text) => text.replace(/\$(\d)/g, (_, index) => names[(Number(index) + turn) % names.length]));
  const dulled = (result: Result) =>
    JSON.stringify(result, (_, value) => (value instanceof Map ? [...value] : value), 1).replace(
      /constructo[rq]|__prot[oq]__|tostrin[gq]/gi,
      (name) => name.replace(/[a-z](?=_*$)/i, '?'),
    );
  let dull: Result;
  for (const turn of [2, 1, 0]) {
    dull = await under(DULL, turn);
    expect(dulled(await under(INHERITED, turn))).toBe(dulled(dull));
  }
  return dull;
}

const DESCRIPTION = `(define_constants [($0 3)])
(define_c_enum "$0" [$1])
(define_enum "$1" [$0 $1 $2])
(define_mode_iterator $0 [SI DI])
(define_mode_attr $1 [(SI "w") (DI "d")])
(define_code_iterator $2 [plus minus])
(define_enum_attr "$1" "$1" (const (symbol_ref "selected")))
(define_attr "$0" "$0,$1,$2" (const_string "$0"))
(define_attr "$2" "" (const_int 4))
(define_register_constraint "$0" "$1")
(define_predicate "$0" (and (match_code "reg") (match_test "$2 && $1 (op) != $0")))
(define_insn "$0" [(set (match_operand:SI 0 "$0" "=r") (unspec:SI [(match_operand:SI 1 "$0" "r")] $1))]
  "$2" "$0 %0,%1" [(set_attr "$0" "$1") (set_attr "$2" "8")])
(define_insn "$1<code><$1>" [(set (match_operand:$0 0 "register_operand" "=r") ($2:$0 (match_dup 0) (const_int $0)))]
  "" "<code> %0")
(define_automaton "$0,$1")
(define_cpu_unit "$0" "$0")
(define_query_cpu_unit "$1" "$1")
(define_insn_reservation "$2" 3 (and (eq_attr "$1" "$0") (eq_attr "$0" "$1")) "$0,$1")
(define_insn_reservation "rest" 1 (and (eq_attr "$1" "$0") (eq_attr "$0" "!$1")) "$0")
(define_bypass 2 "$2" "$2" "$2")
`;

const { path, write } = workspace();
const options = { jobs: 1 };

const blocksOf = (page: string) =>
  Array.from(page.matchAll(/id="block-.*?">(.*?)</g), ([, data]) =>
    inflateRawSync(Buffer.from(data, 'base64')).toString(),
  );

test('in a description, and in what is scheduled for it', async () => {
  const dull = await expectOrdinary(async (fill) => {
    write('new.md', fill(DESCRIPTION));
    write(
      'old.md',
      fill(DESCRIPTION.replace('"$0,$1")\n(define_insn_res', '"$0*2,$1")\n(define_insn_res').replace('"8"', '"6"')),
    );
    const { files, diagnostics } = await generate([path('new.md')], options);
    for (const [name, text] of files) write(`modules/${name}`, text);
    const defines = Object.fromEntries([[fill('$2'), '1']]);
    const machine = await loadTarget(path('modules'), {
      cpu: fill('$0'),
      defines,
      hooks: { functions: {}, guards: {} },
    });
    const codes = ['.globl $1\n$1: $0 $1, $2\n$2: $0 $0, $1\n$0 $2, $0\nplus $2\n', '$0: $2 $0 <- $1\n$2 $1 <- $0\n'];
    return {
      diagnostics,
      scheduled: codes.map((code) => ({ ...schedule(fill(code), machine) })),
      checked: await check([path('new.md')], options),
      differences: await diff(path('old.md'), path('new.md'), options),
      report: blocksOf((await reportFiles([path('new.md')], { ...options, graphStates: 0 })).report.page),
      gcc: (await genautomata([path('new.md')], { ...options, automataOptions: ['v'] })).result.source,
    };
  });
  expect(dull.diagnostics).toEqual([]);
  expect(dull.report.join()).toContain(DULL[1]);
  expect(
    dull.scheduled.flatMap(({ diagnostics }) => diagnostics).filter(({ severity }) => severity === 'error'),
  ).toEqual([]);
  const reservations = dull.scheduled.map(({ functions }) =>
    functions.flatMap(({ blocks }) => blocks.flatMap(({ insns }) => insns.map(({ reservation }) => reservation))),
  );
  expect(reservations.map((names) => names.sort())).toEqual([
    ['rest', DULL[2], DULL[2], DULL[2]],
    [DULL[2], DULL[2]],
  ]);
});

/** Each is put where a name is looked up, but nothing defines it. */
const UNDEFINED_IN_DESCRIPTIONS = [
  '($0)',
  '(define_insn "" [($0 (pc))] "" "")',
  '(define_insn "" [(pc:$0)] "" "" [(set_attr "$1" "")])',
  '(define_insn "<$0>" [(const_int $0)] "" "<$0:$1>")',
  '(define_insn "" [(match_operand 0 "$0" "")] "$0" "" [(set_attr "$0" "$1")])',
  '(define_insn "" [(pc)] "" {@ [$0: $1] [a] b})',
  '(define_predicate "p" (match_code "$0"))',
  '(define_insn_reservation "r" 1 (eq_attr "$0" "$1") "$0")',
  '(define_cpu_unit "u" "$0") (define_bypass 1 "$0" "$1") (automata_option "$0")',
  ';; machgen: disable $0\n(define_mode_iterator M [$0]) (define_code_iterator C [$0])',
];
const UNDEFINED_IN_CODE = [
  '$0 a0',
  'add $0, $1, $2',
  '.$0 1\nlui a0, %$0(x)',
  '(set (reg:$0 1) ($0 (pc)))',
  '(set (pc) (pc)) ; reservation: $0',
];
const UNDEFINED_IN_C = [
  '$0 x;',
  'int f(void) { goto $0; return $1; }',
  'int x __attribute__((mode(__$0__)));',
  'int main(void) { return $0(); }',
  'int main(void) { return __builtin_$0(); }',
  'int main(void) { register int x asm("$0"); asm("%[$0]" : : "$0"(x) : "$1"); }',
  '#pragma $0\nvoid f(int *p) {\n#pragma machgen $0(1)\nfor (int i = 0; i < 9; i++) p[i] = 0; }',
];

test('where nothing defines them', async () => {
  const machine = await machineOf('aarch64');
  const dull = await expectOrdinary(async (fill) => {
    const found = [];
    for (const text of UNDEFINED_IN_DESCRIPTIONS)
      found.push(await check(['a.md'], { ...options, readFile: () => fill(text) }));
    for (const text of UNDEFINED_IN_CODE) found.push(schedule(fill(text), machine).diagnostics);
    for (const text of UNDEFINED_IN_C) found.push(run(fill(text), machine, { path: 'a.i' }).diagnostics);
    found.push(run('int main(void) {}', machine, { transforms: [fill('$0: $1')] }).diagnostics);
    // What a name is near to depends on its letters.
    return found.map((all) => all.map((one) => ({ ...one, message: one.message.split(';')[0] })));
  });
  expect(dull.filter((diagnostics) => diagnostics.length === 0)).toEqual([]);
});

const PROGRAM = `struct $0 { int $0, $1; } $1 = { .$1 = 2 };
int $2[64];
int $0(int $0) {
  typedef enum $1 { $2 = 5 } $1;
  asm("" : [$0] "+r"($0));
  switch (($1) $0) { case 1: goto $0; case $2: return 7; case 9: return 1; }
  $0: return 3;
}
void fill(int $0) { for (int $1 = 0; $1 < $0; $1++) $2[$1] = $1; }
int main(void) { fill(64); return $0(5) + $1.$1 + $2[33]; }
`;

test('in C, its profile and its OpenScop', async () => {
  const machine = await machineOf('aarch64');
  const dull = await expectOrdinary(async (fill) => {
    const source = fill(PROGRAM);
    const { status, profile } = run(source, machine, { writeProfile: true });
    const explained = { ...loops(source, machine, { parallel: 2 }) };
    const request = { optimize: '2', profile, openScop: explained.openScop, dump: 'switch' } as const;
    return { status, explained, compiled: compile(source, machine, request) };
  });
  expect(dull).toMatchObject({
    status: 42,
    compiled: { diagnostics: [], dump: expect.stringContaining('by the profile') },
  });
});

test('in the language server, at every place where one stands', async () => {
  // The last form uses them where nothing defines them.
  const source = `${DESCRIPTION}(define_insn_reservation "odd" 1 (eq_attr "$2" "4") "$2x")\n($0 "$1" ($2))\n`;
  const file = path('edited.md');
  const textDocument = { uri: pathToFileURL(file).href };
  const editor = await Editor.start();
  const send = (method: string, parameters: object) => editor.connection.sendRequest<unknown>(method, parameters);
  const askAt = (position: Position) =>
    Promise.all(
      ['hover', 'definition', 'references', 'completion'].map((method) =>
        send(`textDocument/${method}`, { textDocument, position, context: { includeDeclaration: true } }),
      ),
    );
  try {
    const dull = await expectOrdinary(async (fill) => {
      const text = fill(source);
      write('edited.md', text);
      await editor.open(file);
      const places = text
        .split('\n')
        .flatMap((row, line) =>
          Array.from(row.matchAll(/constr(?=ucto)|__prot|toStr/g), ({ index }) => ({ line, character: index + 2 })),
        );
      const answers: unknown[][] = [];
      for (const place of places) answers.push(await askAt(place));
      const result = {
        answers,
        // A hover on a pattern has waited for all errors. Warnings come later.
        diagnostics: (await editor.diagnostics(file)).filter(({ severity }) => severity === DiagnosticSeverity.Error),
        outline: await send('textDocument/documentSymbol', { textDocument }),
        found: await send('workspace/symbol', { query: fill('$0') }),
      };
      await editor.close(file);
      return result;
    });
    expect(dull.answers).toHaveLength(source.match(/\$\d/g).length);
    const [hovers, definitions, references, completions] = [0, 1, 2, 3].map((method) =>
      JSON.stringify(dull.answers.map((all) => all[method])),
    );
    for (const name of DULL) for (const text of [hovers, completions]) expect(text).toContain(name);
    for (const text of [definitions, references]) expect(text).toContain('edited.md');
    for (const part of [dull.diagnostics, dull.outline, dull.found]) expect(JSON.stringify(part)).toContain(DULL[0]);
  } finally {
    await editor.stop();
  }
});
