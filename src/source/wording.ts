import { distance } from 'fastest-levenshtein';

/** The candidate that `name` is most likely a misspelling of. */
export function closest(
  name: string,
  candidates: Iterable<string>,
  slips = Math.floor(name.length / 3),
): string | undefined {
  const lower = name.toLowerCase();
  const letters = (word: string): string => [...word].sort().join('');
  let best: string | undefined;
  let bestCost = slips + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > bestCost) continue;
    const other = candidate.toLowerCase();
    let cost = distance(lower, other);
    // Two swapped letters are one slip.
    if (cost === 2 && letters(lower) === letters(other)) cost = 0.9;
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

/** A user's text inside a message: on one line, and short. */
export function quote(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  return `'${line.length > 80 ? `${line.slice(0, 77)}...` : line}'`;
}

export const formatNumber = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');

export const count = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${formatNumber(amount)} ${amount === 1 ? noun : plural}`;

/** Such as `'a', 'b' and 2 more`, where `most` are named. */
export function listQuoted(names: readonly string[], most = Infinity): string {
  const items = names.slice(0, most).map(quote);
  if (names.length > most) items.push(`${names.length - most} more`);
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}
