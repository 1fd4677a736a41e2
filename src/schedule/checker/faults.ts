// What the checks of a block and of a kernel have in common.
import { quote } from '../../source/wording';
import type { Units } from '../../target/target';
import type { Insn } from '../program';
import type { Dependence } from '../result';
import type { Choice } from './bookings';

export const nameOf = ({ uid, text }: Insn): string => `insn ${uid} ${quote(text)}`;

export const isCycle = (cycle: number): boolean => Number.isSafeInteger(cycle) && cycle >= 0;

/** For each position, where it stands in `order`. Absent unless each stands there exactly once. */
export function ranksOf(order: readonly number[], size: number): Int32Array | undefined {
  if (order.length !== size) return undefined;
  const ranks = new Int32Array(size).fill(-1);
  for (const [rank, position] of order.entries()) {
    if (ranks[position] !== -1) return undefined;
    ranks[position] = rank;
  }
  return ranks;
}

/** `gap` is the cycles from one end to the other. `isInOrder` says whether `from` issues first. */
export function dependenceFault(
  { from, to, kind, through, latency }: Dependence,
  insns: readonly Insn[],
  gap: number,
  isInOrder: boolean,
): string | undefined {
  if (isInOrder && gap >= latency) return undefined;
  if (!insns[from] || !insns[to]) return `a dependence joins positions ${from} and ${to}, which are not both insns`;
  const relation = isInOrder ? `at distance ${gap} from` : 'before';
  return (
    `${nameOf(insns[to])} issues ${relation} ${nameOf(insns[from])}, ` +
    `against their ${kind} dependence (${through}) of latency ${latency}`
  );
}

export function unitFault(insn: Insn, when: string, { alternatives }: Choice, { units }: Units): string {
  const names = new Set(alternatives.flat().map(({ unit }) => units[unit].name));
  return `${nameOf(insn)} finds no room ${when} among the units ${[...names].join(', ')}`;
}
