// Where each register is live, as ranges of positions. It is found by path exploration (Appel and Palsberg), backwards
// from the reads, for 32 registers at a time. So it costs nothing where a register is dead.
import { registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead, forEachWrite } from './effects';
import { predecessorsOf } from './flow';
import type { RtlFunction } from './function';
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
const NONE: readonly number[] = [];

// An event is a point, times 4, plus one of these.
const [READ, EARLY_WRITE, WRITE] = [0, 1, 3];

const plainAccesses: Accesses = (insn, read, write) => {
  forEachRead(insn, read);
  forEachWrite(insn, write);
};

/** How many of the ascending numbers are at most `value`. */
export function countUpTo(numbers: ArrayLike<number>, value: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Of the function as it stands. Registers go by number; one that may be read before it is set is live from the entry. */
export class Liveness {
  /** By the index of a block, the point of its first insn; and last, the number of points. */
  readonly starts: Int32Array;
  /** By point, the index of its block. */
  readonly blockAt: Int32Array;
  private readonly events: (number[] | undefined)[];
  private readonly ranges: (Ranges | undefined)[];

  constructor(func: RtlFunction, accesses = plainAccesses) {
    const { blocks } = func;
    const predecessors = predecessorsOf(func);
    this.starts = new Int32Array(blocks.length + 1);
    blocks.forEach(({ insns }, index) => (this.starts[index + 1] = this.starts[index] + insns.length + 1));
    this.blockAt = new Int32Array(this.starts[blocks.length]);
    this.events = new Array<undefined>(FIRST_PSEUDO + func.pseudos.length).fill(undefined);
    this.ranges = this.events.slice();
    this.findEvents(blocks, accesses);

    const exposed: number[] = [];
    this.events.forEach((events, register) => {
      if (events?.some((_, index) => this.isExposed(events, index))) exposed.push(register);
      else if (events) this.ranges[register] = this.rangesAround(events, () => false);
    });
    const [killed, liveIn, liveOut] = [0, 0, 0].map(() => new Int32Array(blocks.length));
    for (let first = 0; first < exposed.length; first += GROUP)
      this.solve(exposed.slice(first, first + GROUP), predecessors, { killed, liveIn, liveOut });
  }

  rangesOf(register: number): Ranges {
    return this.ranges[register] ?? NONE;
  }

  /** Those of the insns that read or write it, ascending. */
  pointsOf(register: number): number[] {
    const points: number[] = [];
    for (const event of this.events[register] ?? NONE) if (points.at(-1) !== event >> 2) points.push(event >> 2);
    return points;
  }

  /** Whether its value may yet be read, just before the insn of this index. The end of the block counts as one. */
  isLiveBefore(register: number, block: Block, index: number): boolean {
    return countUpTo(this.rangesOf(register), readAt(this.starts[block.index] + index)) % 2 === 1;
  }

  private findEvents(blocks: readonly Block[], accesses: Accesses): void {
    let point = 0;
    const note = (reg: Rtl, kind: number): void => {
      const events = this.events[registerOf(reg)];
      if (events) events.push(4 * point + kind);
      else this.events[registerOf(reg)] = [4 * point + kind];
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
  }

  /** Whether an event is a read, and the first of its block. */
  private isExposed(events: readonly number[], index: number): boolean {
    if ((events[index] & 3) !== READ) return false;
    return index === 0 || this.blockAt[events[index - 1] >> 2] !== this.blockAt[events[index] >> 2];
  }

  /** The masks have a bit for each of the group. They are all zero before and after. */
  private solve(
    group: readonly number[],
    predecessors: readonly (readonly Block[])[],
    { killed, liveIn, liveOut }: Record<'killed' | 'liveIn' | 'liveOut', Int32Array>,
  ): void {
    const seeds: number[] = [];
    const touched: number[] = [];
    group.forEach((register, bit) =>
      this.events[register]!.forEach((event, index, events) => {
        const block = this.blockAt[event >> 2];
        if ((event & 3) !== READ) killed[block] |= 1 << bit;
        else if (this.isExposed(events, index)) {
          if (liveIn[block] === 0) seeds.push(block);
          liveIn[block] |= 1 << bit;
        }
      }),
    );
    const waiting = Array.from(Int32Array.from(seeds).sort());
    for (let block = waiting.pop(); block !== undefined; block = waiting.pop()) {
      for (const { index } of predecessors[block]) {
        const added = liveIn[block] & ~liveOut[index];
        if (added === 0) continue;
        if (liveOut[index] === 0) touched.push(index);
        liveOut[index] |= added;
        if ((added & ~killed[index] & ~liveIn[index]) !== 0) waiting.push(index);
        liveIn[index] |= added & ~killed[index];
      }
    }

    const through = this.runsOf(Int32Array.from(touched).sort(), (block) => liveOut[block] & ~killed[block]);
    group.forEach((register, bit) => {
      const around = this.rangesAround(this.events[register]!, (block) => (liveOut[block] & (1 << bit)) !== 0);
      this.ranges[register] = unionOf(around, through[bit]);
    });
    for (const block of touched) liveIn[block] = liveOut[block] = 0;
    for (const register of group)
      for (const event of this.events[register]!)
        killed[this.blockAt[event >> 2]] = liveIn[this.blockAt[event >> 2]] = 0;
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

  /** The ranges within the blocks that have events. */
  private rangesAround(events: readonly number[], isLiveOut: (block: number) => boolean): number[] {
    const ranges: number[] = [];
    for (let index = 0; index < events.length; index++) {
      const [point, kind] = [events[index] >> 2, events[index] & 3];
      const block = this.blockAt[point];
      if (kind !== READ) append(ranges, kind === WRITE ? writeAt(point) : readAt(point), readAt(point + 1));
      else if (this.isExposed(events, index)) append(ranges, readAt(this.starts[block]), writeAt(point));
      else ranges[ranges.length - 1] = writeAt(point);
      const isLast = index + 1 === events.length || this.blockAt[events[index + 1] >> 2] !== block;
      if (isLast && isLiveOut(block)) ranges[ranges.length - 1] = readAt(this.starts[block + 1]);
    }
    return ranges;
  }
}

function append(ranges: number[], start: number, end: number): void {
  const last = ranges.length - 1;
  if (last < 0 || ranges[last] < start) ranges.push(start, end);
  else if (ranges[last] < end) ranges[last] = end;
}

function unionOf(first: Ranges, second: Ranges): Ranges {
  if (second.length === 0) return first;
  const ranges: number[] = [];
  for (let [one, other] = [0, 0]; one < first.length || other < second.length;) {
    if (other === second.length || first[one] <= second[other]) append(ranges, first[one++], first[one++]);
    else append(ranges, second[other++], second[other++]);
  }
  return ranges;
}
