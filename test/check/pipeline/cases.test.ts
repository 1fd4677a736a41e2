import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { diagnosticsOf, messagesOf } from '../../support/describe';

const FOLDER = join(__dirname, '../../cases/pipeline');
const OF_PIPELINES =
  /^(missing-reservation|(partly-)?shadowed-reservation|unreached-reservation|never-issues|dead-alternative|choice-across-automata|ignored-order|useless-bypass|unused-unit)$/;
const caseText = (name: string) => readFileSync(join(FOLDER, name), 'utf8');

const findingsOf = async (sources) =>
  (await diagnosticsOf(sources)).filter(({ severity, name }) => severity === 'error' || OF_PIPELINES.test(name));

// A line that ends in `;; NAME: TEXT` must get that warning, and no other line any.
test.each(readdirSync(FOLDER))('%s gets the warnings that it marks', async (file) => {
  const text = caseText(file);
  const expected = text.split('\n').flatMap((line, index) => {
    const [, name, part] = /\) ;; ([\w-]+): (.*)/.exec(line) ?? [];
    return name ? { line: index + 1, name, message: expect.stringContaining(part) } : [];
  });
  expect((await findingsOf(text)).map(({ line, name, message }) => ({ line, name, message }))).toEqual(expected);
});

test('a reservation that GCC refuses stays one error', async () => {
  const text = `(define_cpu_unit "a, b") (presence_set "a" "b") (presence_set "b" "a")
    (define_insn_reservation "stuck" 1 (const_int 1) "a|b")`;
  expect(await messagesOf(text)).toEqual([expect.stringMatching(/error: .*can never issue/)]);
  expect((await diagnosticsOf(`(automata_option "w") ${text}`)).map(({ name }) => name)).toEqual(['tolerated-by-w']);
});

test('after an error, what may follow from it is not reported', async () => {
  const text = caseText('missing-on-one-core.md').replace('"alu,load"', '"alu,lod"');
  expect((await findingsOf(text)).map(({ severity }) => severity)).toEqual(['error']);
});

test('a file borrowed from another port may have reservations for that port alone', async () => {
  const main = (path: string) => `(define_attr "type" "alu,div" (const_string "alu")) (include "${path}")
    (define_insn "add" [(const_int 0)] "" "add")`;
  const core = `(define_cpu_unit "u") (define_insn_reservation "alu" 1 (eq_attr "type" "alu") "u")
    (define_insn_reservation "div" 9 (eq_attr "type" "div") "u")`;
  expect(await findingsOf({ 'main.md': main('../other/core.md'), '../other/core.md': core })).toEqual([]);
  expect(await findingsOf({ 'main.md': main('core.md'), 'core.md': core })).toMatchObject([
    { name: 'unreached-reservation' },
  ]);
});
