// List scheduling by critical path. Before each issue it looks ahead over the automata, since the order within a cycle
// can decide how many insns fit in it.
import { Heap } from './heap';
import { pathLengths, type Problem } from './problem';
import { IDLE, NO_RESERVATION, REFUSED, type PipelineStates } from './states';

/** How many of the most urgent insns the look-ahead tries to fit in the cycle. */
const LOOK_AHEAD = 6;

/** Gives an order, or nothing if it gets stuck with insns that only issue in company. */
export function listSchedule(problem: Problem): number[] | undefined {
  const { size, reservations, successors, latencies, states } = problem;
  const heights = pathLengths(problem, (position) => latencies[position]);
  // Heaps hold ranks, and the most urgent insn has the lowest.
  const byRank = heights
    .map((_, position) => position)
    .sort((a, b) => heights[b] - heights[a] || successors[b].length - successors[a].length || a - b);
  const rankOf = heights.map(() => 0);
  byRank.forEach((position, rank) => (rankOf[position] = rank));

  const unmet = [...problem.predecessorCounts];
  const readyAt = heights.map(() => 0);
  /** By `cycle * size + rank`. */
  const waiting = new Heap();
  /** A heap for each reservation, so that a crowd waiting for one unit costs one test a cycle. */
  const ready = new Map<number, Heap>();
  for (const reservation of reservations) if (!ready.has(reservation)) ready.set(reservation, new Heap());
  unmet.forEach((count, position) => count === 0 && waiting.push(rankOf[position]));

  const order: number[] = [];
  const reservationOf = (rank: number): number => reservations[byRank[rank]];
  for (let cycle = 0, state = IDLE; order.length < size;) {
    while (waiting.size > 0 && waiting.peek() < (cycle + 1) * size) {
      const rank = waiting.pop() % size;
      ready.get(reservationOf(rank))!.push(rank);
    }
    const candidates = takeCandidates(ready, state, states);
    if (candidates.length === 0) {
      if (state !== IDLE) cycle++;
      else if (waiting.size > 0) cycle = Math.floor(waiting.peek() / size);
      else return undefined;
      state = states.advance(state);
      continue;
    }

    const chosen = candidates.length === 1 ? 0 : lookAhead(candidates.map(reservationOf), state, states);
    candidates.forEach((rank, index) => index !== chosen && ready.get(reservationOf(rank))!.push(rank));
    const position = byRank[candidates[chosen]];
    order.push(position);
    state = states.issue(state, reservations[position]);
    for (const { to, latency } of successors[position]) {
      readyAt[to] = Math.max(readyAt[to], cycle + latency);
      if (--unmet[to] === 0) waiting.push(readyAt[to] * size + rankOf[to]);
    }
  }
  return order;
}

/** Takes out the most urgent of the insns that can issue now, most urgent first. One that needs no unit goes alone. */
function takeCandidates(ready: ReadonlyMap<number, Heap>, state: number, states: PipelineStates): number[] {
  if (ready.get(NO_RESERVATION)?.size) return [ready.get(NO_RESERVATION)!.pop()];
  const candidates: number[] = [];
  for (const reservation of ready.keys()) {
    const heap = ready.get(reservation)!;
    // No more of a kind than could issue together.
    for (let after = state, taken = 0; heap.size > 0 && taken < LOOK_AHEAD; taken++) {
      after = states.issue(after, reservation);
      if (after === REFUSED) break;
      candidates.push(heap.pop());
    }
  }
  return candidates.sort((a, b) => a - b);
}

/** The index of the candidate that starts the best filling of the cycle. An insn outweighs all less urgent ones together. */
function lookAhead(reservations: readonly number[], start: number, states: PipelineStates): number {
  const count = Math.min(reservations.length, LOOK_AHEAD);
  let [best, bestFirst] = [0, 0];
  const extend = (state: number, taken: number, first: number): void => {
    if (taken > best) {
      best = taken;
      bestFirst = first;
    }
    for (let index = 0; index < count && best < (1 << count) - 1; index++) {
      const weight = 1 << (count - 1 - index);
      // Of equal insns only the most urgent one left is tried.
      const twin = index > 0 ? reservations.lastIndexOf(reservations[index], index - 1) : -1;
      if (taken & weight || (twin >= 0 && !(taken & (1 << (count - 1 - twin))))) continue;
      const next = states.issue(state, reservations[index]);
      if (next !== REFUSED) extend(next, taken | weight, taken === 0 ? index : first);
    }
  };
  extend(start, 0, 0);
  return bestFirst;
}
