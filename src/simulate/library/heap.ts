// Blocks from `malloc`. The addresses of a freed block lie unused for a long while, so that a stale pointer shows.
import { PAGE_SIZE, newRegion, spanOf, type Memory, type Region } from '../memory';
import { Trap, hexadecimal } from '../trap';

const MAX_BYTES = 1 << 30;
/** How much of the address space is freed before any of that is used again. */
const QUARANTINE = 32 << 20;

export class Heap {
  private liveBytes = 0;
  private quarantined: Region[] = [];
  private quarantinedBytes = 0;
  /** Starts, by span. */
  private readonly reusable = new Map<number, number[]>();

  constructor(private readonly memory: Memory) {}

  /** Full of zeros. Gives 0 if there is no room. */
  allocate(size: number, alignment = 1): number {
    if (this.liveBytes + size > MAX_BYTES) return 0;
    const reused = alignment <= PAGE_SIZE ? this.reusable.get(spanOf(size))?.pop() : undefined;
    const start = reused ?? this.memory.reserve(size, alignment);
    if (start === undefined) return 0;
    this.liveBytes += size;
    return this.memory.map(newRegion('a block of the heap', 'heap', start, size)).start;
  }

  blockAt(address: number): Region {
    const region = this.memory.regionNear(address);
    if (region?.start === address && region.kind === 'heap') return region;
    if (region?.start === address && region.kind === 'freed') throw new Trap('memory', 'this block was already freed');
    throw new Trap('memory', `the pointer to be freed, ${hexadecimal(address)}, is not one that 'malloc' gave`);
  }

  free(address: number): void {
    const { size } = this.blockAt(address);
    this.liveBytes -= size;
    if (this.quarantinedBytes > QUARANTINE) this.release();
    this.quarantined.push(this.memory.map(newRegion('a block that has been freed', 'freed', address, size)));
    this.quarantinedBytes += spanOf(size);
  }

  private release(): void {
    for (const { start, size } of this.quarantined) {
      if (!this.reusable.has(spanOf(size))) this.reusable.set(spanOf(size), []);
      this.reusable.get(spanOf(size))!.push(start);
    }
    [this.quarantined, this.quarantinedBytes] = [[], 0];
  }
}
