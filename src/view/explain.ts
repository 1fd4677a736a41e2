// Which units each insn holds, and why it did not issue sooner.
import { Replay } from '../schedule/checker/replay';
import type { Dependence } from '../schedule/result';
import type { UnitUse, Units } from '../target/target';
import { Occupancy, type UnitCause } from './occupancy';

/** An insn at its place in a run. Insns are named by their index in the run, in `dependences` too. */
export interface Issue {
  readonly reservation: number | undefined;
  readonly cycle: number;
  /** Those that end here. */
  readonly dependences: readonly Dependence[];
}

export type Cause =
  | { readonly kind: 'dependence'; readonly dependence: Dependence }
  | UnitCause
  /** It could have issued. A kernel leaves such gaps, and so does a choice that `collapse-ndfa` settled otherwise. */
  | { readonly kind: 'placement' };

/** The cycles `first` to `last`, in which an insn was next and did not issue. */
export interface Stall {
  readonly first: number;
  readonly last: number;
  readonly cause: Cause;
}

interface Explanation {
  /** Under `ndfa`, one choice that suits the whole run. */
  readonly holds: readonly UnitUse[];
  /** They cover each cycle from that of the insn before up to, but without, its own. */
  readonly stalls: readonly Stall[];
}

/** Insns that issue before cycle `start` get no stalls. */
export function explain(run: readonly Issue[], units: Units, start = 0): Explanation[] {
  const replay = new Replay(units);
  for (const { reservation, cycle } of run) replay.issue(reservation, cycle);
  const reservations = new Set(run.map(({ reservation }) => reservation));
  const occupancy = new Occupancy(units, reservations);

  return replay.holdings().map((holds, index) => {
    const stalls = run[index].cycle < start ? [] : stallsOf(run, index, occupancy);
    occupancy.add(index, run[index].cycle, holds);
    return { holds, stalls };
  });
}

function stallsOf(run: readonly Issue[], index: number, occupancy: Occupancy): Stall[] {
  const { reservation, cycle: end, dependences } = run[index];
  const stalls: Stall[] = [];
  let cycle = run[index - 1]?.cycle ?? 0;

  const readyBy = ({ from, latency }: Dependence): number => run[from].cycle + latency;
  // Of two that bind equally, the one that carries a value says more.
  const weight = (dependence: Dependence): number => 2 * readyBy(dependence) + Number(dependence.kind === 'true');
  const binding = dependences.reduce((best, other) => (weight(other) > weight(best) ? other : best), dependences[0]);
  const ready = Math.min(binding ? readyBy(binding) : 0, end);
  if (ready > cycle) {
    stalls.push({ first: cycle, last: ready - 1, cause: { kind: 'dependence', dependence: binding } });
    cycle = ready;
  }

  for (; cycle < end; cycle++) {
    const cause: Cause = occupancy.causeOfStall(reservation, cycle, end) ?? { kind: 'placement' };
    const previous = stalls.at(-1);
    if (previous && JSON.stringify(previous.cause) === JSON.stringify(cause))
      stalls[stalls.length - 1] = { ...previous, last: cycle };
    else stalls.push({ first: cycle, last: cycle, cause });
  }
  return stalls;
}
