import { closest, quote } from '../source/wording';

/** The call was wrong, as opposed to the files that it names. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** For a name that is none of `valid`. `plural` says what they are. */
export function wrongName(problem: string, name: string, plural: string, valid: readonly string[]): UsageError {
  const guess = closest(name, valid);
  const advice = guess === undefined ? '; the' : `; did you mean ${quote(guess)}? The`;
  return new UsageError(`${problem}${advice} ${plural} are: ${valid.join(', ')}`);
}
