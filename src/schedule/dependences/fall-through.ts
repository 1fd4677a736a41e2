// A block without a label is only reached from the one before it, so what that left in the registers still holds.
import type { Block } from '../blocks';
import type { AddressTracker } from './addresses';
import type { Effects } from './effects';

/** For the blocks of one function, asked for in order. Each is followed at most once, and only if a later one asks. */
export class FallThrough {
  private last: { readonly index: number; readonly tracker: AddressTracker } | undefined;

  constructor(
    private readonly blocks: readonly Block[],
    private readonly effects: readonly (readonly Effects[])[],
    private readonly newTracker: () => AddressTracker,
  ) {}

  /** A tracker of the caller's own, as the block begins. */
  trackerAt(index: number): AddressTracker {
    const { blocks, effects, last } = this;
    if (!blocks[index].isFallThrough) return this.newTracker();
    let start = index;
    while (start !== last?.index && blocks[start].isFallThrough) start--;
    let tracker = start === last?.index ? last.tracker : this.newTracker();
    for (let block = start; block < index; block++) {
      for (const slot of blocks[block].slots) tracker.pass(slot.insn, effects[block][slot.index]);
      tracker = tracker.forNextBlock();
    }
    this.last = { index, tracker };
    return tracker.forNextBlock();
  }
}
