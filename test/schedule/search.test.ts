import fc from 'fast-check';
import { loadTarget } from '../../src/driver/load-target';
import { scheduleFile } from '../../src/driver/schedule';
import { targetFrom } from '../support/dump';

const PIPELINE = `
  (define_cpu_unit "a, b, port, divider, writeback")
  (define_insn_reservation "alu" 1 (const_int 0) "a|b")
  (define_insn_reservation "load" 3 (const_int 0) "a+port, nothing, writeback")
  (define_insn_reservation "mul" 2 (const_int 0) "b, writeback")
  (define_insn_reservation "div" 5 (const_int 0) "(a|b), divider*3")
  (define_insn_reservation "wide" 2 (const_int 0) "a+b, a")
  (define_insn_reservation "ghost" 0 (const_int 0) "nothing")
  (define_bypass 0 "alu" "mul")`;
const VARIANTS = [
  '',
  '(final_presence_set "b" "a, writeback") (automata_option "w")',
  '(automata_option "ndfa") (exclusion_set "port" "divider")',
];

const register = fc.nat({ max: 7 }).map((number) => `r${number}`);
const line = fc
  .tuple(fc.constantFrom('alu', 'alu', 'load', 'mul', 'div', 'wide', 'ghost'), register, register)
  .map(([name, to, from]) => `${name} ${to} <- ${from}`);

/** The fewest cycles over every order that keeps the dependences. */
function fewestCycles({ insns, dependences }, { automata }) {
  function search(cycleOf: Map<number, number>, cycle: number, state: Int32Array) {
    let fewest = cycleOf.size === insns.length ? cycle + 1 : Infinity;
    insns.forEach(({ reservation }, position) => {
      const edges = dependences.filter(({ to }) => to === position);
      if (cycleOf.has(position) || edges.some(({ from }) => !cycleOf.has(from))) return;
      const next = state.slice();
      let at = cycle;
      while (
        at < 99 &&
        (edges.some(({ from, latency }) => at < cycleOf.get(from) + latency) || !automata.tryIssue(next, reservation))
      ) {
        automata.advanceCycle(next);
        at++;
      }
      if (at < 99) fewest = Math.min(fewest, search(new Map(cycleOf).set(position, at), at, next));
    });
    return fewest;
  }
  return search(new Map(), 0, automata.createState());
}

test.each(VARIANTS)('a proved block is as short as any order, and none gets slower, with %j', async (variant) => {
  const target = await targetFrom(PIPELINE + variant);
  const seen = { proved: 0, bySearch: 0 };
  fc.assert(
    fc.property(fc.array(line, { minLength: 2, maxLength: 7 }), (lines) => {
      const run = (text, strategy) => scheduleFile('list', text, target, strategy);
      const { schedule, diagnostics } = run(lines.join('\n'), {});
      if (diagnostics.some(({ message }) => message.includes('never issues'))) return;
      expect(diagnostics).toEqual([]);
      const [block] = schedule.functions[0].blocks;
      const [listed] = run(lines.join('\n'), { budget: 0 }).schedule.functions[0].blocks;
      const fewest = fewestCycles(block, target);
      expect([fewest <= block.cycles, block.cycles <= listed.cycles, listed.cycles <= block.cyclesBefore]).toEqual([
        true,
        true,
        true,
      ]);
      for (const { optimal, cycles } of [block, listed]) if (optimal) expect(cycles).toBe(fewest);
      expect(run(schedule.assembly(), { keepOrder: true }).schedule.functions[0].blocks[0].cycles).toBe(block.cycles);
      seen.proved += Number(block.optimal);
      seen.bySearch += Number(block.method === 'branch and bound');
    }),
    { seed: 3, numRuns: Number(process.env.SEARCH_RUNS ?? 400), unbiased: true },
  );
  expect([seen.proved > 100, seen.bySearch > 0]).toEqual([true, true]);
});

test('list scheduling looks ahead, and leaves the unit to the insn that has no choice', async () => {
  const { schedule } = scheduleFile('list', 'alu r1\nload r2\nwide r3 <- r1\n', await targetFrom(PIPELINE), {
    budget: 0,
  });
  expect(schedule.functions[0].blocks[0]).toMatchObject({ order: [1, 0, 2], cycleOf: [0, 0, 1], cyclesBefore: 3 });
});

test('every loop gets a kernel that the checker accepts, no shorter than its bounds', async () => {
  const target = await targetFrom(PIPELINE);
  let atBound = 0;
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 10 }), (lines) => {
      const { schedule, diagnostics } = scheduleFile('list', lines.join('\n'), target, { modulo: true, budget: 0 });
      expect(diagnostics).toEqual([]);
      const { interval, resourceBound, recurrenceBound } = schedule.functions[0].blocks[0].modulo;
      expect(interval).toBeGreaterThanOrEqual(Math.max(resourceBound.interval, recurrenceBound.interval));
      atBound += Number(interval === Math.max(resourceBound.interval, recurrenceBound.interval));
    }),
    { seed: 4, numRuns: 200, unbiased: true },
  );
  expect(atBound).toBeGreaterThan(140);
});

describe('on rv64', () => {
  const scheduled = async (text, strategy = {}) =>
    scheduleFile('a.s', text, (await loadTarget('rv64', {})).target, strategy).schedule;
  const loopOf = async (body) =>
    (await scheduled(`f:\n1: ${body}; bne a0, a1, 1b`, { modulo: true })).functions[0].blocks[0].modulo;

  test.each([
    [
      'ld t0, 0(a0); ld t1, 8(a0); ld t2, 16(a0); addi a0, a0, 24',
      { interval: 3, resourceBound: { interval: 3 }, recurrenceBound: { interval: 1 } },
    ],
    [
      'mul t0, t0, t1; mul t0, t0, t1; addi a0, a0, 1',
      { interval: 6, recurrenceBound: { interval: 6, insns: [0, 1] } },
    ],
    // Load, multiply and store take 3 + 2 + 1 cycles, over as many iterations as the store is ahead.
    ['ld t0, 0(a0); mul t0, t0, t1; sd t0, 8(a0); addi a0, a0, 8', { recurrenceBound: { interval: 6 } }],
    ['ld t0, 0(a0); mul t0, t0, t1; sd t0, 16(a0); addi a0, a0, 8', { recurrenceBound: { interval: 3 } }],
    ['ld t0, 0(a0); mul t0, t0, t1; sd t0, -16(a0); addi a0, a0, -8', { recurrenceBound: { interval: 3 } }],
    ['ld t0, 0(a0); mul t0, t0, t1; sd t0, 0(a0); addi a0, a0, 8', { recurrenceBound: { interval: 1 } }],
  ])('the loop %s', async (body, expected) => expect(await loopOf(body)).toMatchObject(expected));

  /** Runs `ld`, `sd`, `addi` and `mul` on pointers that start close together, so that they do alias. */
  function execute(text: string) {
    const registers = { a0: 0, a1: 8, a2: 16, t0: 24, t1: 8 };
    const memory = {};
    for (const [name, first, second, third] of text
      .trim()
      .split('\n')
      .map((insn) => insn.trim().split(/[\s,()]+/))) {
      const address = registers[third] + Number(second);
      if (name === 'ld') registers[first] = memory[address] ?? (address * 3) % 32;
      else if (name === 'sd') memory[address] = registers[first];
      else
        registers[first] =
          name === 'addi' ? registers[second] + Number(third) : (registers[second] * registers[third]) % 40;
    }
    return { registers, memory };
  }

  test.each([false, true])('reordered code computes the same, with adjustOffsets %s', async (adjustOffsets) => {
    let adjusted = 0;
    const { target } = await loadTarget('rv64', {});
    const name = fc.constantFrom('a0', 'a1', 'a2', 't0', 't1');
    const insn = fc.tuple(fc.nat({ max: 3 }), name, name, name, fc.constantFrom(-8, 0, 8, 16));
    fc.assert(
      fc.property(fc.array(insn, { minLength: 1, maxLength: adjustOffsets ? 30 : 150, size: 'max' }), (insns) => {
        const text = insns
          .map(
            ([kind, a, b, c, n]) =>
              [`ld ${a}, ${n}(${b})`, `sd ${a}, ${n}(${b})`, `addi ${a}, ${b}, ${n}`, `mul ${a}, ${b}, ${c}`][kind],
          )
          .join('\n');
        const output = scheduleFile('a.s', text, target, { budget: 50, adjustOffsets }).schedule.assembly();
        expect(execute(output)).toEqual(execute(text));
        adjusted += Number(output.split('\n').some((line) => !text.includes(line)));
      }),
      { seed: 5, numRuns: 200 },
    );
    expect(adjusted > 10).toBe(adjustOffsets);
  });
});
