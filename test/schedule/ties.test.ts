import { makeProblem, timeOrder } from '../../src/schedule/search/problem';
import { PipelineStates } from '../../src/schedule/search/states';
import { breakTies } from '../../src/schedule/search/ties';
import { targetFrom } from '../support/dump';

/** An `alu` takes the first unit that is free, so a `store` shares its cycle only by going first. */
const PIPELINE = `
  (define_cpu_unit "a, b")
  (define_insn_reservation "alu" 1 (const_int 0) "a|b")
  (define_insn_reservation "store" 1 (const_int 0) "a")`;
const [ALU, STORE] = [0, 1];

/** Each edge is `[from, to, latency]`. */
async function settled(reservations: number[], edges: number[][], order: number[], budget = 100) {
  const states = new PipelineStates((await targetFrom(PIPELINE)).automata);
  const dependences = edges.map(([from, to, latency]) => ({ from, to, latency, kind: 'true' as const, through: 'r' }));
  const latencies = reservations.map((reservation) => Number(reservation === ALU));
  const problem = makeProblem(reservations, latencies, dependences, states);
  const known = timeOrder(problem, order);
  if (typeof known === 'number') throw new Error('the order does not issue');
  const timing = breakTies(problem, known, budget);
  expect(timing.cycles).toBe(known.cycles);
  return timing.order;
}

test('the insn on the longest path goes first where that costs no cycle', async () =>
  expect(await settled([STORE, ALU, ALU], [[1, 2, 3]], [0, 1, 2])).toEqual([1, 0, 2]));

test('it stays second where that would cost one', async () =>
  expect(await settled([STORE, ALU], [], [0, 1])).toEqual([0, 1]));

test('an insn that is ready takes an unused slot', async () =>
  expect(
    await settled(
      [ALU, ALU, ALU, ALU],
      [
        [0, 1, 2],
        [1, 2, 2],
      ],
      [0, 1, 2, 3],
    ),
  ).toEqual([0, 3, 1, 2]));

test('nothing moves without a budget', async () =>
  expect(await settled([STORE, ALU, ALU], [[1, 2, 3]], [0, 1, 2], 0)).toEqual([0, 1, 2]));
