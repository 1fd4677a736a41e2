// Where a jump to a block really leads.
import type { RtlFunction } from '../ir/function';
import type { Block } from '../ir/insn';

export class Destinations {
  private readonly known = new Map<Block, Block>();
  /** These may look empty, but are not. */
  readonly switchBlocks: ReadonlySet<Block>;

  constructor({ switches }: RtlFunction) {
    this.switchBlocks = new Set(switches.map(({ block }) => block));
  }

  /** The first block from here on that is not empty. */
  after(start: Block): Block {
    if (!this.isEmpty(start)) return start;
    const passed = new Set<Block>();
    let block = start;
    for (; this.isEmpty(block) && block.next && !this.known.has(block) && !passed.has(block); block = block.next)
      passed.add(block);
    const end = this.known.get(block) ?? block;
    for (const one of passed) this.known.set(one, end);
    return end;
  }

  /** As `after`, but nothing for a dead end, which the program promises never to reach. */
  of(start: Block): Block | undefined {
    const end = this.after(start);
    return this.isEmpty(end) && !end.next ? undefined : end;
  }

  private isEmpty(block: Block): boolean {
    return block.insns.length === 0 && !block.isAddressTaken && !this.switchBlocks.has(block);
  }
}
