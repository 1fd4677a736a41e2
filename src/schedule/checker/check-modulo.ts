import type { Units } from '../../target/target';
import type { Insn } from '../program';
import type { ModuloSchedule } from '../result';
import { dependenceFault, isCycle, nameOf, ranksOf, unitFault } from './faults';
import { Replay } from './replay';

export function checkModulo(modulo: ModuloSchedule, insns: readonly Insn[], units: Units): string[] {
  const { interval, kernel, cycleOf } = modulo;
  if (interval < 1 || kernel.length !== interval)
    return [`the kernel has ${kernel.length} rows for an interval of ${interval}`];
  const ranks = ranksOf(kernel.flat(), insns.length);
  if (!ranks) return ['the kernel does not hold each insn exactly once'];
  if (cycleOf.length !== insns.length || !insns.every((_, position) => isCycle(cycleOf[position])))
    return ['not every insn of the loop has a cycle'];

  const faults = kernel.flatMap((positions, row) =>
    positions
      .filter((position) => cycleOf[position] % interval !== row)
      .map((position) => `${nameOf(insns[position])} has cycle ${cycleOf[position]}, but is in kernel row ${row}`),
  );

  for (const dependence of modulo.dependences) {
    const { from, to, distance } = dependence;
    const gap = cycleOf[to] + distance * interval - cycleOf[from];
    const fault = dependenceFault(dependence, insns, gap, gap > 0 || (gap === 0 && ranks[from] < ranks[to]));
    if (fault) faults.push(`in the kernel, ${fault}`);
  }
  return faults.concat(checkRepetition(modulo, insns, units));
}

/** There are only so many ways for the units to be booked, so the passes either fail or come round. */
function checkRepetition({ interval, kernel }: ModuloSchedule, insns: readonly Insn[], units: Units): string[] {
  const replay = new Replay(units);
  const seen = new Set<string>();
  for (let pass = 0; ; pass++) {
    const fingerprint = replay.fingerprintAt(pass * interval);
    if (seen.has(fingerprint)) return [];
    seen.add(fingerprint);
    for (const [row, positions] of kernel.entries()) {
      for (const position of positions) {
        const refused = replay.issue(insns[position].reservation, pass * interval + row);
        if (refused) return [unitFault(insns[position], `in kernel row ${row} of pass ${pass + 1}`, refused, units)];
      }
    }
  }
}
