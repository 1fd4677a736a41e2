// Reservations and latencies far longer than any core's, which once took time or room by the square or by the cycle.
import { loadTarget } from '../../src';
import { scheduleFile } from '../../src/driver/schedule';
import { partsOf } from '../../src/library/machine';
import { formatTimeline } from '../../src/view/terminal';

async function shown(latency: number, reservation: string, input: string, modulo = false, sets = '') {
  const description = `(define_automaton "a") (define_cpu_unit "u,v" "a")
    (define_insn_reservation "slow" ${latency} (const_int 1) "${reservation}")
    (define_insn_reservation "other" 1 (const_int 0) "v") ${sets}`;
  const { target } = partsOf(await loadTarget('main.md', { jobs: 1, readFile: () => description }));
  const { schedule, diagnostics } = scheduleFile('main.s', input, target, { modulo });
  const timeline = formatTimeline(schedule!.functions, target, { colour: false, width: 120 });
  return { rows: timeline.split('\n').map((row) => row.trim()), messages: diagnostics.map(({ message }) => message) };
}

test('a latency of billions is one row, and gets no kernel', async () => {
  const { rows, messages } = await shown(2e9, 'u', 'slow r1 <- r1\nslow r1 <- r1\n', true);
  expect(rows).toContainEqual(expect.stringMatching(/^1-1999999999 +· +stall ×1999999999: B waits for r1/));
  expect(rows).toContainEqual(expect.stringMatching(/^2000000000 +B +B /));
  expect(messages).toEqual(['this loop gets no modulo schedule: its interval would pass the limit of 100000 cycles']);
});

test('a unit held for thousands of cycles is checked and explained', async () => {
  const { rows } = await shown(1, 'u * 5000', 'slow r1 <- r2\nslow r3 <- r4\n');
  expect(rows).toContainEqual(expect.stringMatching(/^1-4999 +A +stall ×4999: B waits for u, held by slow r1/));
});

test.each(['exclusion_set', 'absence_set', 'final_absence_set'])('so is one under %s', async (form) => {
  const { rows } = await shown(1, 'u * 5000', 'slow r1 <- r2\nslow r3 <- r4\n', false, `(${form} "u" "v")`);
  expect(rows).toContainEqual(expect.stringMatching(/^1-4999 +A +stall ×4999: B waits for u, held by slow r1/));
});

test('a stall goes on below the cycle in which a unit is given back', async () => {
  const { rows } = await shown(9, 'u * 3, nothing * 2, v', 'slow r1 <- r2\nslow r3 <- r1\n');
  expect(rows.slice(3, 9).map((row) => row.split(/ +/).slice(0, 4).join(' '))).toEqual([
    '0 A · A',
    '1-2 A · stall',
    '3-4 · · ⋮',
    '5 · A ⋮',
    '6-8 · · ⋮',
    '9 B · B',
  ]);
});

test('a stall among a thousand alternatives names units that rule out all of them', async () => {
  const { rows } = await shown(1, '(u | v) * 10', 'slow r1 <- r2\n'.repeat(3));
  expect(rows.join(' ')).toMatch(/stall ×8: C waits for u or v, held by .* \[A\] and .* \[B\]/);
});

test('the search for a kernel ends at its limit', async () => {
  const { messages } = await shown(1, 'u, v * 3000, u', 'slow r1 <- r2\n'.repeat(9), true);
  expect(messages).toEqual([expect.stringMatching(/no modulo schedule: the search for a kernel reached its limit/)]);
});
