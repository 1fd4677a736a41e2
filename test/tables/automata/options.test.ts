import { diagnosticsOf, filesOf, moduleOf } from '../../support/describe';

const pipeline = (units, expressions, ...more) =>
  [
    `(define_cpu_unit "${units}")`,
    ...expressions.map((expression, n) => `(define_insn_reservation "r${n}" 1 (const_int 1) "${expression}")`),
    ...more.map((extra) => (extra.startsWith('(') ? extra : `(automata_option "${extra}")`)),
  ].join('\n');

async function issuesInOneCycle(text, reservations) {
  const { createState, tryIssue } = await moduleOf('automata.ts', text);
  const state = createState();
  return reservations.map((reservation) => tryIssue(state, reservation));
}

test('without reservations there are no automata', async () => {
  const { automata, reservations, collapse } = await moduleOf('automata.ts', '');
  expect([automata, reservations, collapse]).toEqual([[], [], undefined]);
});

test('ndfa keeps a choice open', async () => {
  expect(await issuesInOneCycle(pipeline('a,b', ['a|b', 'a']), [0, 1])).toEqual([true, false]);
  expect(await issuesInOneCycle(pipeline('a,b', ['a|b', 'a'], 'ndfa'), [0, 1, 0])).toEqual([true, true, false]);
});

test('of two equal sets of alternatives, the order of the first holds for both', async () => {
  expect(await issuesInOneCycle(pipeline('a,b', ['a|b', 'b|a', 'a']), [1, 2])).toEqual([true, false]);
});

test('collapse-ndfa keeps every reservation, and exports collapse', async () => {
  const { reservations, collapse } = await moduleOf(
    'automata.ts',
    pipeline('a,b', ['a|b', 'a'], 'ndfa', 'collapse-ndfa'),
  );
  expect([reservations.length, typeof collapse]).toEqual([2, 'function']);
});

test("'+' misaligns nested sequences as GCC does", async () => {
  const text = pipeline('a,b', ['(a*2,a*2,nothing)+(nothing,nothing,nothing,b)', 'nothing*3,b', 'nothing*4,b']);
  expect(await issuesInOneCycle(text, [0, 1, 2])).toEqual([true, true, false]);
});

test('w makes an unused unit a warning', async () => {
  expect(await diagnosticsOf(pipeline('a,b', ['a']))).toMatchObject([{ severity: 'error' }]);
  expect(await diagnosticsOf(pipeline('a,b', ['a'], 'w'))).toMatchObject([{ severity: 'warning' }]);
});

test('no-comb-vect lays the rows side by side', async () => {
  const sparse = ['a*9', 'a*7', 'a*5', 'a*3'];
  expect((await filesOf(pipeline('a', sparse))).get('automata.ts')).toMatch(/combSlots: [1-9]/);
  expect((await filesOf(pipeline('a', sparse, 'no-comb-vect'))).get('automata.ts')).toMatch(/combSlots: 0/);
});

test('v lists states and arcs', async () => {
  const listing = (await filesOf(pipeline('a,b', ['a,b*2'], 'v'))).get('automata.dfa');
  expect(listing).toContain('Class 0: r0\n');
  expect(listing).toContain('State 0: nothing\n    class 0 -> state 1\n    next cycle -> state 0\n');
  expect(listing).toContain('State 1: a, b*2 (dead lock)\n    next cycle -> state 2\n');
});

test('a long reservation with many alternatives is exact', async () => {
  const units = Array.from({ length: 40 }, (_, n) => `u${n}`);
  const choices = units.map((unit) => `(${unit}+divider,divider*4999)`).join('|');
  const { automata, createState, tryIssue, minIssueDelay } = await moduleOf(
    'automata.ts',
    pipeline(`divider,${units}`, [choices]),
  );
  const state = createState();
  expect([automata[0].states, tryIssue(state, 0), minIssueDelay(state, 0)]).toEqual([5001, true, 5000]);
});

test('the module refuses a reservation or a unit that does not exist', async () => {
  const { createState, tryIssue, isUnitReserved } = await moduleOf('automata.ts', pipeline('a', ['a']));
  expect(() => tryIssue(createState(), 1)).toThrow('no reservation 1');
  expect(() => isUnitReserved(createState(), 'a')).toThrow('no query unit "a"');
});
