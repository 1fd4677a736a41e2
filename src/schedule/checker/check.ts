// Proves a schedule sound. It shares no code with the schedulers, and does not use the automata that they use.
import type { Target, Units } from '../../target/target';
import type { ScheduledBlock } from '../result';
import { checkModulo } from './check-modulo';
import { dependenceFault, isCycle, nameOf, ranksOf, unitFault } from './faults';
import { Replay } from './replay';

/** The faults found; none if the schedule is sound. */
export function checkBlock(block: ScheduledBlock, target: Target): string[] {
  const faults = checkTiming(block, target.units);
  return block.modulo ? faults.concat(checkModulo(block.modulo, block.insns, target.units)) : faults;
}

function checkTiming(block: ScheduledBlock, units: Units): string[] {
  const { insns, order, cycleOf } = block;
  const ranks = ranksOf(order, insns.length);
  if (!ranks) return ['the order does not hold each insn exactly once'];
  if (cycleOf.length !== insns.length || !order.every((position) => isCycle(cycleOf[position])))
    return ['not every insn has a cycle'];
  const early = order.find((position, rank) => rank > 0 && cycleOf[position] < cycleOf[order[rank - 1]]);
  if (early !== undefined) return [`${nameOf(insns[early])} has an earlier cycle than the insn before it`];

  const faults: string[] = [];
  const cycles = order.length === 0 ? 0 : cycleOf[order.at(-1)!] + 1;
  if (block.cycles !== cycles) faults.push(`the block is said to take ${block.cycles} cycles, but takes ${cycles}`);

  for (const dependence of block.dependences) {
    const { from, to } = dependence;
    const fault = dependenceFault(dependence, insns, cycleOf[to] - cycleOf[from], ranks[from] < ranks[to]);
    if (fault) faults.push(fault);
  }

  const replay = new Replay(units);
  for (const position of order) {
    const refused = replay.issue(insns[position].reservation, cycleOf[position]);
    if (refused) faults.push(unitFault(insns[position], `in cycle ${cycleOf[position]}`, refused, units));
  }
  return faults;
}
