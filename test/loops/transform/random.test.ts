import { Dice } from '../../support/dice';
import { imperfectNest, MOST_N, perfectNest, requestOf, type Request } from './random-nest';
import { outputOf, refusalsOf, remarkOn, wrongAmong } from './trial';

const seeds = (length: number) => Array.from({ length }, (_, seed) => new Dice(seed + 1));

const compareTimes = (a: number[], b: number[]) => a.reduce((order, time, at) => order || time - b[at], 0);

/** Whether, for some `n`, two iterations that touch one cell, and not only to read it, change places. */
function isIllegal({ pointsOf, cellsAt }: ReturnType<typeof perfectNest>, request: Request) {
  const runs = pointsOf(MOST_N + 4).map((point) => ({ cells: cellsAt(point), time: request.timeOf(point) }));
  return runs.some((later, at) =>
    runs.some(
      (earlier, other) =>
        other < at &&
        (earlier.cells.includes(later.cells[0]) || later.cells.includes(earlier.cells[0])) &&
        compareTimes(earlier.time, later.time) > 0,
    ),
  );
}

describe('seeded nests', () => {
  test('a perfect nest is refused exactly if enumeration shows a reversed dependence, and else does the same', async () => {
    const cases = seeds(40).map((dice) => {
      const nest = perfectNest(dice);
      return { nest, request: requestOf(dice, nest.depth) };
    });
    const trials = cases.map(({ nest, request }) => ({ nest: nest.text, request: request.text }));
    const refusals = await refusalsOf(trials);
    const misjudged = trials.filter((_, at) => isIllegal(cases[at].nest, cases[at].request) !== Boolean(refusals[at]));
    expect(misjudged).toEqual([]);
    expect(refusals.filter((message) => message && !/would reverse the \w+ dependence from/.test(message))).toEqual([]);
    const accepted = trials.filter((_, at) => !refusals[at]);
    expect(Math.min(accepted.length, trials.length - accepted.length)).toBeGreaterThan(5);
    expect(await wrongAmong(accepted)).toEqual([]);
  });

  test('an imperfect nest visits the same iterations once and leaves the same memory', async () => {
    const trials = seeds(24).map((dice) => {
      const { text, depth } = imperfectNest(dice);
      return { nest: text, request: requestOf(dice, depth).text };
    });
    const refusals = await refusalsOf(trials);
    expect(refusals.filter((message) => message && !message.includes('would reverse the'))).toEqual([]);
    const accepted = trials.filter((_, at) => !refusals[at]);
    expect(accepted.length).toBeGreaterThan(5);
    expect(await wrongAmong(accepted)).toEqual([]);
  });

  test('statements that cannot be distributed are sunk', async () => {
    // These interleave the loops but hardly change the order.
    const requests = ['scale(1, 40) skew(1, 2)', 'matrix(40, 1, 0; 0, 0, 1; 0, 1, 0)'];
    const trials = seeds(24)
      .map(imperfectNest)
      .map(({ text, depth }) => ({ nest: text, request: requests[depth - 2] }));
    const outcomes = await Promise.all(trials.map((trial) => remarkOn(trial)));
    const sunk = trials.filter((_, at) => outcomes[at]?.includes('sank'));
    expect(sunk.length).toBeGreaterThan(3);
    expect(await wrongAmong(sunk)).toEqual([]);
  });

  test('the locality model changes no result', async () => {
    const trials = seeds(8).map((dice) => {
      const transposed = imperfectNest(dice).text.replace(/\b([ab])(\[[^\]]*\])(\[[^\]]*\])/g, '$1$3$2');
      return { nest: transposed.replace(/seen\[.*?;/g, ''), request: '' };
    });
    const outcomes = await Promise.all(trials.map((trial) => remarkOn(trial, '3')));
    const changed = trials.filter((_, at) => outcomes[at]?.startsWith('interchanged'));
    expect(changed.length).toBeGreaterThan(1);
    expect(await wrongAmong(changed, { optimize: '3' })).toEqual([]);
  });

  test('the iterations run in the order that the request gives them', async () => {
    const cases = seeds(16).map((dice) => {
      const nest = perfectNest(dice);
      return { nest, request: requestOf(dice, nest.depth) };
    });
    // The false promise of `restrict` hides the clock's dependence, so that every order is taken for legal.
    const functions = cases.map(
      ({ nest: { heads, depth }, request }, at) => `void f${at}(int n, int *restrict now, int *restrict clock) {
#pragma machgen ${request.text}
      ${heads} { when[i + 8][j + 8][${depth > 2 ? 'k' : 0} + 8] = *now; *clock += 1; } }`,
    );
    const reads = cases.map(({ nest }, at) => {
      const shown = `printf("%d ", when[i + 8][j + 8][${nest.depth > 2 ? 'k' : 0} + 8]);`;
      return `clock = 0; f${at}(n, &clock, &clock); ${nest.heads} ${shown} printf("\\n");`;
    });
    const output = await outputOf(
      `int printf(const char *, ...), when[20][20][20], clock;\n${functions.join('\n')}
      int main(void) { int n = 3; ${reads.join('\n')} }`,
      { optimize: '0' },
    );
    const ranks = cases.map(({ nest, request }) => {
      const times = nest.pointsOf(3).map((point) => request.timeOf(point));
      const sorted = times.toSorted(compareTimes);
      return `${times.map((time) => `${sorted.indexOf(time)} `).join('')}\n`;
    });
    expect(output).toBe(ranks.join(''));
  });
});
