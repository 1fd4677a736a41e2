import { interned } from '../runtime/stored-rtl';

/** Enough for the largest port, and a bound for a process that reads descriptions for days. */
const MOST_ENTRIES = 50_000;

/** A pure function of short texts that recur, worked out once for each. */
export function perText<T>(compute: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    let result = known.get(text);
    if (result === undefined) {
      if (known.size === MOST_ENTRIES) known.clear();
      // A copy, since a slice would keep its whole file alive.
      const own = [text.slice(0, 1), text.slice(1)].join('');
      known.set(own, (result = compute(own)));
    }
    return result;
  };
}

/** For codes and modes, which every step compares. */
export const intern = perText(interned);
