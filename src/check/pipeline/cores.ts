// What several checks ask about cores.
import type { Description } from '../../description/description';
import { listQuoted } from '../../source/wording';
import { coverageOf } from '../../tables/coverage/coverage';

/** Cores whose insns get the same reservations. */
export interface CoreFamily {
  readonly names: readonly string[];
  readonly reservations: readonly number[];
}

/** Without any, the description is a pipeline alone, and any reservation whose test can hold counts as reached. */
const hasInsns = ({ insns }: Description): boolean => insns.some(({ kind }) => kind === 'insn');

export function familiesOf(description: Description): CoreFamily[] {
  const families = new Map<string, { names: string[]; reservations: readonly number[] }>();
  const field = hasInsns(description) ? 'reached' : 'reservations';
  for (const { name, [field]: reservations } of coverageOf(description).cores) {
    const key = reservations.join();
    if (!families.has(key)) families.set(key, { names: [], reservations });
    families.get(key)!.names.push(name);
  }
  return [...families.values()];
}

export const reachedAnywhere = (description: Description): Set<number> =>
  new Set(familiesOf(description).flatMap(({ reservations }) => reservations));

/** A name is never left out for the sake of "1 more". */
export const listNames = (names: readonly string[], most = Infinity): string =>
  listQuoted(names, names.length > most + 1 ? most : Infinity);

/** With a space in front, and nothing for the implicit core. */
export const onCores = (names: readonly string[], most = Infinity): string =>
  names[0] === '' ? '' : ` on core${names.length > 1 ? 's' : ''} ${listNames(names, most)}`;
