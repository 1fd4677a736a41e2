import { formatDiagnostic } from '../../src';
import { diagnosticsOf } from '../support/describe';

test('a message shows its line with the place underlined', async () => {
  const [diagnostic] = await diagnosticsOf(
    '(define_attr "type" "alu,load" (const_string "alu"))\n\t(define_asm_attributes [(set_attr "type" "laod")])',
  );
  expect(formatDiagnostic(diagnostic).split('\n')).toEqual([
    "main.md:2:44: error: attribute 'type' has no value 'laod'; did you mean 'load'?",
    '    2 | \t(define_asm_attributes [(set_attr "type" "laod")])',
    '      | \t                                          ^~~~',
    'main.md:1:14: note: its values are listed here',
    '    1 | (define_attr "type" "alu,load" (const_string "alu"))',
    '      |              ^~~~~~',
    '',
  ]);
});

test('a long line is cut around the place, and escape codes do not reach the terminal', async () => {
  const [diagnostic] = await diagnosticsOf(`${' '.repeat(5000)}\x1b[2Jstray`);
  const [, line, underline] = formatDiagnostic(diagnostic).split('\n');
  expect(formatDiagnostic(diagnostic)).not.toContain('\x1b');
  expect([line.length < 200, line.slice(underline.indexOf('^'))]).toEqual([true, ' [2Jstray']);
});

test.each([
  ['wide letters', '漢字', 4],
  ['combining marks', 'e\u0301ก\u0e34', 2],
  ['a letter outside the basic plane', '𝑥', 1],
  ['joined emoji', '👩‍🔧', 2],
])('the underline counts the columns of %s', async (_, text, columns) => {
  const all = await diagnosticsOf(`/*${text}*/\t(define_cpu_unit "a" "${text}")`);
  const diagnostic = all.at(-1);
  const underline = formatDiagnostic(diagnostic).split('\n')[2];
  expect(underline).toBe(`      | ${' '.repeat(columns + 4)}\t${' '.repeat(21)}${'^'.padEnd(columns + 2, '~')}`);
});
