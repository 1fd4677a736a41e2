// A pipeline as automata that run side by side, whether they are simulated or generated.

/** As in a generated automata.ts. A state is copied with `slice` or `set`, and equal numbers mean an equal state. */
export interface Machine {
  createState(): Int32Array;
  /** Issues in this cycle and returns true, or leaves the state alone and returns false. */
  tryIssue(state: Int32Array, reservation: number): boolean;
  advanceCycle(state: Int32Array): void;
}

export const STALLS = -1;

interface Grouped {
  /** Reservations that the automaton treats alike. It has no say about those in no group. */
  readonly groups: readonly { readonly reservations: readonly number[] }[];
}

/** One automaton. State 0 is idle. */
export interface Stepper extends Grouped {
  /** The next state, or `STALLS`. */
  issue(state: number, group: number): number;
  advance(state: number): number;
}

function stepsByReservation(automata: readonly Grouped[]): { automaton: number; group: number }[][] {
  const steps: { automaton: number; group: number }[][] = [];
  automata.forEach(({ groups }, automaton) =>
    groups.forEach(({ reservations }, group) => {
      for (const reservation of reservations) (steps[reservation] ??= []).push({ automaton, group });
    }),
  );
  return steps;
}

export function machineOf(automata: readonly Stepper[]): Machine {
  const stepsOf = stepsByReservation(automata);
  const pending = new Int32Array(automata.length);
  return {
    createState: () => new Int32Array(automata.length),
    tryIssue(state, reservation) {
      const steps = stepsOf[reservation] ?? [];
      for (const { automaton, group } of steps) {
        pending[automaton] = automata[automaton].issue(state[automaton], group);
        if (pending[automaton] === STALLS) return false;
      }
      for (const { automaton } of steps) state[automaton] = pending[automaton];
      return true;
    },
    advanceCycle(state) {
      for (let index = 0; index < state.length; index++) state[index] = automata[index].advance(state[index]);
    },
  };
}

/** The first of each kind that the automata tell apart, without those that none has a say about. */
export function distinctReservations(automata: readonly Grouped[], reservations: Iterable<number>): number[] {
  const stepsOf = stepsByReservation(automata);
  const firstOfKind = new Map<string, number>();
  for (const reservation of reservations) {
    const kind = stepsOf[reservation]?.map(({ automaton, group }) => `${automaton}:${group}`).join();
    if (kind !== undefined && !firstOfKind.has(kind)) firstOfKind.set(kind, reservation);
  }
  return [...firstOfKind.values()];
}
