// Where each register is live, as ranges of positions. It is found by path exploration (Appel and Palsberg), backwards
// from the reads, for 32 registers at a time. So it costs nothing where a register is dead.
import { registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead, forEachWrite } from './effects';
import type { RtlFunction } from './function';
import { Groups, predecessorGroups } from './groups';
import type { Block, Insn } from './insn';
import { FIRST_PSEUDO } from './values';

/** Starts and ends in turn, ascending. An end is the first position after its range. */
export type Ranges = readonly number[];

/** Tells all the reads of an insn, and then its writes. An early write happens while the inputs are still needed. */
export type Accesses = (insn: Insn, read: (reg: Rtl) => void, write: (reg: Rtl, isEarly?: boolean) => void) => void;

/** Each insn has a point, and so has the end of each block. A point has these two positions. */
export const readAt = (point: number): number => 2 * point;
export const writeAt = (point: number): number => 2 * point + 1;

const GROUP = 32;

// An event is a point, times 4, plus one of these.
const [READ, EARLY_WRITE, WRITE] = [0, 1, 3];

const plainAccesses: Accesses = (insn, read, write) => {
  forEachRead(insn, read);
  forEachWrite(insn, write);
};

/** The index of the first number above `value`, within an ascending stretch. */
export function countUpTo(numbers: readonly number[], value: number, low = 0, high = numbers.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** By block, with a bit for each register of the group in hand. */
type Masks = Record<'killed' | 'liveIn' | 'liveOut', Int32Array>;

/** Of the function as it stands. Registers go by number; one that may be read before it is set is live from the entry. */
export class Liveness {
  /** By the index of a block, the point of its first insn; and last, the number of points. */
  readonly starts: Int32Array;
  /** By point, the index of its block. */
  readonly blockAt: Int32Array;
  private readonly events: Groups;
  /** The ranges of all registers. Those of one lie between its two bounds. */
  private readonly pool: number[] = [];
  private readonly bounds: Int32Array;

  constructor(func: RtlFunction, accesses = plainAccesses) {
    const { blocks } = func;
    const predecessors = predecessorGroups(func);
    const registerCount = FIRST_PSEUDO + func.pseudos.length;
    this.starts = new Int32Array(blocks.length + 1);
    blocks.forEach(({ insns }, index) => (this.starts[index + 1] = this.starts[index] + insns.length + 1));
    this.blockAt = new Int32Array(this.starts[blocks.length]);
    this.bounds = new Int32Array(2 * registerCount);
    this.events = this.findEvents(blocks, accesses, registerCount);

    const exposed: number[] = [];
    const [killed, liveIn, liveOut] = [0, 0, 0].map(() => new Int32Array(blocks.length));
    const { starts } = this.events;
    for (let register = 0; register < registerCount; register++) {
      let index = starts[register];
      while (index < starts[register + 1] && !this.isExposed(register, index)) index++;
      if (index < starts[register + 1]) exposed.push(register);
      else this.addRanges(register, liveOut, 0, []);
    }
    for (let first = 0; first < exposed.length; first += GROUP)
      this.solve(exposed.slice(first, first + GROUP), predecessors, { killed, liveIn, liveOut });
  }

  /** A new array each time. */
  rangesOf(register: number): number[] {
    return this.pool.slice(this.bounds[2 * register], this.bounds[2 * register + 1]);
  }

  /** Those of the insns that read or write it, ascending. */
  pointsOf(register: number): number[] {
    const { starts, items } = this.events;
    const points = new Array<number>(starts[register + 1] - starts[register]);
    let count = 0;
    for (let index = starts[register]; index < starts[register + 1]; index++)
      if (count === 0 || points[count - 1] !== items[index] >> 2) points[count++] = items[index] >> 2;
    return count < points.length ? points.slice(0, count) : points;
  }

  private findEvents(blocks: readonly Block[], accesses: Accesses, registerCount: number): Groups {
    const [registers, events]: number[][] = [[], []];
    let point = 0;
    const note = (reg: Rtl, kind: number): void => {
      registers.push(registerOf(reg));
      events.push(4 * point + kind);
    };
    const read = (reg: Rtl): void => note(reg, READ);
    const write = (reg: Rtl, isEarly?: boolean): void => note(reg, isEarly ? EARLY_WRITE : WRITE);
    for (const { insns, index } of blocks) {
      for (const insn of insns) {
        accesses(insn, read, write);
        this.blockAt[point++] = index;
      }
      this.blockAt[point++] = index;
    }
    return new Groups(registerCount, registers, events);
  }

  private blockOfEvent(index: number): number {
    return this.blockAt[this.events.items[index] >> 2];
  }

  /** Whether an event is a read, and the register's first in its block. */
  private isExposed(register: number, index: number): boolean {
    if ((this.events.items[index] & 3) !== READ) return false;
    return index === this.events.starts[register] || this.blockOfEvent(index - 1) !== this.blockOfEvent(index);
  }

  /** The masks are all zero before and after. */
  private solve(group: readonly number[], predecessors: Groups, { killed, liveIn, liveOut }: Masks): void {
    const { starts, items } = this.events;
    const [seeds, touched]: number[][] = [[], []];
    group.forEach((register, bit) => {
      for (let index = starts[register]; index < starts[register + 1]; index++) {
        const block = this.blockOfEvent(index);
        if ((items[index] & 3) !== READ) killed[block] |= 1 << bit;
        else if (this.isExposed(register, index)) {
          if (liveIn[block] === 0) seeds.push(block);
          liveIn[block] |= 1 << bit;
        }
      }
    });
    const waiting = Array.from(new Int32Array(seeds).sort());
    for (let block = waiting.pop(); block !== undefined; block = waiting.pop()) {
      for (let edge = predecessors.starts[block]; edge < predecessors.starts[block + 1]; edge++) {
        const earlier = predecessors.items[edge];
        const added = liveIn[block] & ~liveOut[earlier];
        if (added === 0) continue;
        if (liveOut[earlier] === 0) touched.push(earlier);
        liveOut[earlier] |= added;
        if ((added & ~killed[earlier] & ~liveIn[earlier]) !== 0) waiting.push(earlier);
        liveIn[earlier] |= added & ~killed[earlier];
      }
    }

    const through = this.runsOf(new Int32Array(touched).sort(), (block) => liveOut[block] & ~killed[block]);
    group.forEach((register, bit) => this.addRanges(register, liveOut, 1 << bit, through[bit]));
    for (const block of touched) liveIn[block] = liveOut[block] = 0;
    for (const register of group)
      for (let index = starts[register]; index < starts[register + 1]; index++)
        killed[this.blockOfEvent(index)] = liveIn[this.blockOfEvent(index)] = 0;
  }

  /** For each bit, the ranges of the whole blocks whose masks have it. */
  private runsOf(blocks: Int32Array, maskOf: (block: number) => number): number[][] {
    const runs = Array.from({ length: GROUP }, (): number[] => []);
    let open = 0;
    const changeTo = (mask: number, block: number): void => {
      for (let changed = mask ^ open; changed !== 0; changed &= changed - 1)
        runs[31 - Math.clz32(changed & -changed)].push(readAt(this.starts[block]));
      open = mask;
    };
    blocks.forEach((block, index) => {
      changeTo(maskOf(block), block);
      if (blocks[index + 1] !== block + 1) changeTo(0, block + 1);
    });
    return runs;
  }

  /** Joins the ranges around a register's events with those of the blocks that it only lives through. */
  private addRanges(register: number, liveOut: Int32Array, bit: number, through: Ranges): void {
    const { pool } = this;
    const { starts, items } = this.events;
    const first = (this.bounds[2 * register] = pool.length);
    let run = 0;
    for (let index = starts[register]; index < starts[register + 1]; index++) {
      const point = items[index] >> 2;
      const kind = items[index] & 3;
      const block = this.blockAt[point];
      while (run < through.length && through[run] <= readAt(point)) this.append(first, through[run++], through[run++]);
      if (kind !== READ) this.append(first, kind === WRITE ? writeAt(point) : readAt(point), readAt(point + 1));
      else if (this.isExposed(register, index)) this.append(first, readAt(this.starts[block]), writeAt(point));
      else pool[pool.length - 1] = Math.max(pool[pool.length - 1], writeAt(point));
      const isLast = index + 1 === starts[register + 1] || this.blockOfEvent(index + 1) !== block;
      if (isLast && (liveOut[block] & bit) !== 0)
        pool[pool.length - 1] = Math.max(pool[pool.length - 1], readAt(this.starts[block + 1]));
    }
    while (run < through.length) this.append(first, through[run++], through[run++]);
    this.bounds[2 * register + 1] = pool.length;
  }

  private append(first: number, start: number, end: number): void {
    const { pool } = this;
    if (pool.length === first || pool[pool.length - 1] < start) pool.push(start, end);
    else pool[pool.length - 1] = Math.max(pool[pool.length - 1], end);
  }
}
