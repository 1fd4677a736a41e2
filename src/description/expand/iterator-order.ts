// The order of a form's copies fixes their insn codes. Among iterators of one group GCC does not use the order of
// definition or of use, but that of their slots in an open-addressed hash table, so this file models where names land.
import { GROUPS, type Definitions, type FormIterator, type Scope } from './scope';

const FIRST_SIZE = 13;

const hashOf = (name: string): number =>
  Buffer.from(name).reduce((sum, byte) => (Math.imul(sum, 67) + byte - 113) >>> 0, 0);

function isPrime(value: number): boolean {
  for (let divisor = 2; divisor * divisor <= value; divisor++) if (value % divisor === 0) return false;
  return true;
}

/** Sizes are the greatest primes below powers of two. */
function sizeFor(least: number): number {
  for (let power = 16; ; power *= 2) {
    let size = power - 1;
    while (!isPrime(size)) size--;
    if (size >= least) return size;
  }
}

/** The slot of each name, after adding them in turn to a table that grows when three quarters full. */
export function slotsOf(names: readonly string[]): Map<string, number> {
  let size = FIRST_SIZE;
  const slots = new Map<string, number>();
  const taken = new Set<number>();
  const place = (name: string): void => {
    const hash = hashOf(name);
    let slot = hash % size;
    while (taken.has(slot)) slot = (slot + 1 + (hash % (size - 2))) % size;
    taken.add(slot);
    slots.set(name, slot);
  };
  for (const name of names) {
    if (4 * slots.size >= 3 * size) {
      const bySlot = [...slots].sort(([, a], [, b]) => a - b);
      size = sizeFor(2 * slots.size);
      slots.clear();
      taken.clear();
      for (const [moved] of bySlot) place(moved);
    }
    place(name);
  }
  return slots;
}

const knownSlots = new WeakMap<Definitions, Map<FormIterator, Map<string, number>>>();

/** From the iterator that changes slowest to the one that changes fastest. */
export function inExpansionOrder(used: ReadonlySet<FormIterator>, scope: Scope): FormIterator[] {
  return GROUPS.flatMap((group) => {
    const inGroup = [...used].filter((iterator) => iterator.group === group);
    if (inGroup.length < 2) return inGroup;
    const defined = scope.iterators(group);
    const byLatest = knownSlots.get(scope.definitions) ?? new Map<FormIterator, Map<string, number>>();
    const slots = byLatest.get(defined.at(-1)!) ?? slotsOf(defined.map(({ name }) => name));
    knownSlots.set(scope.definitions, byLatest.set(defined.at(-1)!, slots));
    return inGroup.sort((a, b) => slots.get(a.name)! - slots.get(b.name)!);
  });
}
