import { applyPatch, diffLines } from 'diff';
import { unifiedDiff } from '../../src/emit/patch';
import { filesOf, insnsOf, moduleOf } from '../support/describe';

const HOSTILE = "`${process.exit(1)}` */ {{#each x}} </script> ' \u2028 $& é";

test('text that looks like code stays text', async () => {
  const [insn] = await insnsOf(`(define_insn "*${HOSTILE}" [(match_operand 0 "${HOSTILE}")] "" "${HOSTILE}")`);
  expect([insn.name, insn.operands[0].predicate, insn.output.template]).toEqual([`*${HOSTILE}`, HOSTILE, HOSTILE]);

  const name = '`${x}`{{y}}';
  const tables = await moduleOf(
    'automata.ts',
    `(define_automaton "${name}") (define_query_cpu_unit "${name}" "${name}") (define_bypass 7 "*" "*" "${HOSTILE}")
     (define_insn_reservation "${HOSTILE}" 1 (const_int 1) "${name}")`,
  );
  expect([tables.automata[0].name, tables.queryUnits, tables.reservations[0].name]).toEqual([name, [name], HOSTILE]);
  expect(tables.latency(0, 0, (guard) => guard === HOSTILE)).toBe(7);
});

test('a new pattern adds its own lines and changes no others', async () => {
  const insn = (n) => `(define_insn "op${n}" [(match_operand:M${n % 7} 0 "register_operand" "r")] "" "op${n} %0")\n`;
  const old = Array.from({ length: 50 }, (_, n) => insn(n)).join('');
  const added = '(define_insn "new" [(match_operand:M3 0 "memory_operand" "m")] "" "new")\n';
  const [before, after] = await Promise.all(
    [old, added + old].map(async (text) => (await filesOf(text)).get('insns.ts')),
  );
  const changes = diffLines(before, after).filter((change) => change.added || change.removed);
  expect(changes.map(({ added, count }) => [added, count])).toEqual([
    [true, 1],
    [true, 1],
  ]);
});

test.each([10, 3000])('the diff of %i changed lines applies', (changed) => {
  const text = (middle) =>
    `${'same\n'.repeat(9)}${Array.from({ length: changed }, (_, n) => `${middle}${n}\n`).join('')}a\nb`;
  expect(applyPatch(text('old'), unifiedDiff({ path: 'f', before: text('old'), after: text('new') }))).toBe(
    text('new'),
  );
});
