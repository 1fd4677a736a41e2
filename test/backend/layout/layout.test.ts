import { targetsOf } from '../../../src/backend/ir/flow';
import type { RtlFunction } from '../../../src/backend/ir/function';
import * as layout from '../../../src/backend/layout/layout';
import { Machine } from '../../../src/backend/machine/machine';
import { compileC, failureOf, runC, TARGETS } from '../../support/compile';

/** The branches and jumps whose targets are further than they reach. */
function outOfReach(machine: Machine, { blocks }: RtlFunction) {
  let address = 0;
  const starts = blocks.map(({ insns }) => {
    const start = address;
    for (const insn of insns) address += machine.lengthOf(insn);
    return start;
  });
  return blocks.flatMap(({ insns, index }) => {
    const last = insns.at(-1);
    if (last?.kind !== 'branch' && last?.kind !== 'jump') return [];
    const at = (starts[index + 1] ?? address) - machine.lengthOf(last);
    return Math.abs(starts[targetsOf(last)[0].index] - at) > machine.reachOf(last) ? [last] : [];
  });
}

const padding = (count: number) => 'port++;'.repeat(count);
const FAR = `
  volatile int port; double zero;
  int main(void) {
    double nan = zero / zero;
    for (int i = 0; i < 6; i++) {
      if (i & 1) { ${padding(5)} } else if (i == 2) { ${padding(20)} }
      if (nan < i) { ${padding(7)} }
      if (!(nan >= i)) continue;
      ${padding(20)}
    }
    return port != 35;
  }`;

describe.each(TARGETS)('%s', (target) => {
  afterEach(() => jest.restoreAllMocks());

  test.each(['0', '2'] as const)('what is out of reach goes another way at -O%s', async (optimize) => {
    const reachOf = jest
      .spyOn(Machine.prototype, 'reachOf')
      .mockImplementation(({ kind }) => (kind === 'branch' ? 40 : 160));
    const spy = jest.spyOn(layout, 'layOutBlocks');
    expect(failureOf(await runC(FAR, target, optimize))).toBe('');
    const [[machine, func]] = spy.mock.calls;
    expect(outOfReach(machine, func)).toEqual([]);
    expect(func.blocks.some(({ insns }) => insns.at(-1)?.kind === 'dispatch')).toBe(true);
    reachOf.mockReturnValue(8);
    expect(outOfReach(machine, func)).not.toEqual([]);
  });

  test('a turned comparison of floats keeps its meaning for a NaN', async () => {
    const tests = ['<', '<=', '>', '>=', '=='].flatMap((order) =>
      [0, 1].map((hint) => `if (__builtin_expect(nan ${order} 1, ${hint})) port++;`),
    );
    const source = `volatile double nan; volatile int port; int main(void) { nan /= nan; ${tests.join('')} return port; }`;
    expect(failureOf(await runC(source, target))).toBe('');
  });

  test('an empty loop without end is kept', async () => {
    const { assembly } = await compileC('void f(void) { for (;;); }', target);
    expect(assembly).toMatch(/(\.L\d+):\n\t[bj]\t\1\n/);
  });

  test('returns are copied in place of jumps', async () => {
    const source = 'int f(int x, int *p) { int r; if (x) r = p[0] + 1; else r = p[1] * x; *p = r; return r; }';
    const { assembly } = await compileC(source, target);
    expect(assembly.match(/\tret/g)).toHaveLength(2);
    expect(assembly).not.toMatch(/\t[bj]\t/);
  });
});
