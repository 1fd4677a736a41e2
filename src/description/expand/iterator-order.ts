// The order of a form's copies fixes their insn codes. Among iterators of one group GCC does not use the order of
// definition or of use, but that of their slots in an open-addressed hash table, so this file models where names land.
import { GROUPS, type FormIterator, type Group, type Scope } from './scope';

const FIRST_SIZE = 13;

function hashOf(name: string): number {
  let sum = 0;
  for (const byte of Buffer.from(name)) sum = (Math.imul(sum, 67) + byte - 113) >>> 0;
  return sum;
}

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

/** The slot of each name in a table that grows when three quarters full. */
class Slots {
  readonly byName = new Map<string, number>();
  private taken = new Array<{ name: string; hash: number } | undefined>(FIRST_SIZE).fill(undefined);

  add(name: string): void {
    if (4 * this.byName.size >= 3 * this.taken.length) {
      const bySlot = this.taken;
      this.taken = new Array<undefined>(sizeFor(2 * this.byName.size)).fill(undefined);
      for (const moved of bySlot) if (moved) this.place(moved);
    }
    this.place({ name, hash: hashOf(name) });
  }

  private place(entry: { name: string; hash: number }): void {
    const size = this.taken.length;
    let slot = entry.hash % size;
    while (this.taken[slot]) slot = (slot + 1 + (entry.hash % (size - 2))) % size;
    this.taken[slot] = entry;
    this.byName.set(entry.name, slot);
  }
}

/** A group's table as of some time. Forms come in the order of reading, so it mostly only moves on. */
interface Progress {
  readonly slots: Slots;
  readonly defined: readonly FormIterator[];
  time: number;
}

const progressOf = new WeakMap<ReadonlyMap<string, FormIterator>, Progress>();

function slotsIn(group: Group, { definitions, time }: Scope): ReadonlyMap<string, number> {
  const all = definitions.iterators[group];
  let progress = progressOf.get(all);
  if (!progress || progress.time > time || progress.defined.length < all.size)
    progressOf.set(all, (progress = { slots: new Slots(), defined: [...all.values()], time }));
  const { slots, defined } = progress;
  for (let next = slots.byName.size; next < defined.length && defined[next].time < time; next++)
    slots.add(defined[next].name);
  progress.time = time;
  return slots.byName;
}

/** From the iterator that changes slowest to the one that changes fastest. */
export function inExpansionOrder(used: readonly FormIterator[], scope: Scope): FormIterator[] {
  return used.toSorted((a, b) => {
    if (a.group !== b.group) return GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group);
    const slots = slotsIn(a.group, scope);
    return slots.get(a.name)! - slots.get(b.name)!;
  });
}
