// A breadth-first search of the product of two machines, for a shortest sequence that tells them apart.
import { StateSet } from '../common/state-set';
import type { Machine } from './machine';
import { NEXT_CYCLE, type Step } from './sequence';

export type Comparison =
  /** Proved, for sequences of any length. */
  | { readonly kind: 'same' }
  /** Both take all steps but the last, an issue, which only `acceptedBy` takes. No such sequence has fewer steps. */
  | { readonly kind: 'different'; readonly steps: readonly Step[]; readonly acceptedBy: 'first' | 'second' }
  /** The budget ran out. They agree on every sequence of up to `agreedSteps` steps. */
  | { readonly kind: 'undecided'; readonly agreedSteps: number };

/** A search takes from `steps` one for each step that it tries, so several searches can share a budget. */
export interface Budget {
  steps: number;
}

/** Both machines must number the reservations alike. Of equally short sequences, earlier `reservations` are preferred. */
export function compareMachines(
  first: Machine,
  second: Machine,
  reservations: readonly number[],
  budget: Budget,
): Comparison {
  const split = first.createState().length;
  const idle = Int32Array.from([...first.createState(), ...second.createState()]);
  const next = idle.slice();
  const [left, right] = [next.subarray(0, split), next.subarray(split)];
  const pairs = new StateSet();
  pairs.add(idle, idle.length);
  const parents = [0];
  const lastSteps: Step[] = [NEXT_CYCLE];

  function reach(parent: number, step: Step): void {
    if (pairs.add(next, next.length) < parents.length) return;
    parents.push(parent);
    lastSteps.push(step);
  }
  function pathTo(pair: number): Step[] {
    const steps: Step[] = [];
    for (let at = pair; at !== 0; at = parents[at]) steps.push(lastSteps[at]);
    return steps.reverse();
  }

  for (let pair = 0; pair < parents.length; pair++) {
    if (budget.steps <= 0) return { kind: 'undecided', agreedSteps: pathTo(pair).length };
    budget.steps -= reservations.length + 1;
    const current = pairs.get(pair);
    next.set(current);
    for (const reservation of reservations) {
      const issues = first.tryIssue(left, reservation);
      if (issues !== second.tryIssue(right, reservation))
        return { kind: 'different', steps: [...pathTo(pair), reservation], acceptedBy: issues ? 'first' : 'second' };
      if (!issues) continue;
      reach(pair, reservation);
      next.set(current);
    }
    first.advanceCycle(left);
    second.advanceCycle(right);
    reach(pair, NEXT_CYCLE);
  }
  return { kind: 'same' };
}
