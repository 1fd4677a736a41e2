// How large one table may grow before its automaton is factored or simulated.

/** Five times what the largest automaton of GCC 12's ports has before minimization. */
export const DEFAULT_STATE_BUDGET = 1_000_000;

/** State numbers and offsets into the tables are 32-bit integers. */
const MOST_WORDS = 2 ** 30;
const WORDS_PER_STATE = 40;

/**
 * The 32-bit words that the states and their arcs may take, so that wide states, many insns and large subsets count
 * too. A small budget only limits the states.
 */
export const wordBudget = (stateBudget: number): number =>
  Math.min(Math.max(stateBudget, 100_000) * WORDS_PER_STATE, MOST_WORDS);

export const isStateBudget = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 1;

export function checkStateBudget(stateBudget = DEFAULT_STATE_BUDGET): number {
  if (isStateBudget(stateBudget)) return stateBudget;
  throw new TypeError('expected stateBudget to be a whole number from 1 up');
}
