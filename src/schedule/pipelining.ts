// The modulo schedule of a loop of one block, or a warning that says why it has none.
import type { Reporter } from '../source/reporter';
import type { Surroundings } from './dependences/graph';
import { findLoopDependences } from './dependences/loop';
import type { Plan, Search } from './plan';
import type { ModuloSchedule } from './result';
import { MAX_LOOP_INSNS, moduloSchedule } from './search/modulo';

/** Each pair of them is tested. */
const MAX_LOOP_ACCESSES = 1000;

export function pipelineLoop(
  { block: { slots, effects }, problem: { reservations }, given }: Plan,
  surroundings: Surroundings,
  { target, resources, states }: Search,
  reporter: Reporter,
): ModuloSchedule | undefined {
  const insns = slots.map(({ insn }) => insn);
  const decline = (position: number, reason: string): undefined => {
    reporter.warning('loop-not-pipelined', insns[position].span, `this loop gets no modulo schedule: ${reason}`);
    return undefined;
  };
  const obstacle = insns.findIndex(
    ({ kind }, position) => kind === 'call' || (kind === 'plain' && effects[position].isBarrier),
  );
  if (obstacle >= 0) return decline(obstacle, 'iterations cannot overlap across this insn');
  if (insns.length > MAX_LOOP_INSNS) return decline(0, `it has more insns than the limit of ${MAX_LOOP_INSNS}`);
  if (effects.reduce((sum, { loads, stores }) => sum + loads.length + stores.length, 0) > MAX_LOOP_ACCESSES)
    return decline(0, `it has more memory accesses than the limit of ${MAX_LOOP_ACCESSES}`);
  const dependences = findLoopDependences(insns, effects, surroundings);
  const loop = { reservations, dependences, cycles: given.cycles, endsInBranch: insns.at(-1)!.kind === 'jump' };
  const found = moduloSchedule(loop, resources.of(reservations), target.units, states);
  return typeof found === 'string' ? decline(0, found) : found;
}
