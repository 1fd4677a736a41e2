// The state that the parts of the library share.
import type { Memory, Region } from '../memory';
import type { Processor } from '../processor';
import { Exit } from '../trap';
import { callBack } from './call';
import { Heap } from './heap';

export type Stream = 'stdout' | 'stderr';
export type Writer = (stream: Stream, bytes: Uint8Array) => void;

/** Linux's numbers. */
export const ERRORS = { ENOMEM: 12, EINVAL: 22, ERANGE: 34 } as const;

export class Runtime {
  readonly memory: Memory;
  readonly wordSize: number;
  readonly heap: Heap;
  readonly exitHandlers: number[] = [];
  private readonly objects = new Map<string, number>();

  constructor(
    readonly processor: Processor,
    readonly write: Writer,
  ) {
    this.memory = processor.memory;
    this.wordSize = processor.machine.wordSize;
    this.heap = new Heap(this.memory);
  }

  /** The address of one of the library's own objects, which is made when first asked for. */
  object(name: string, size: number, initialize?: (region: Region) => void): number {
    if (!this.objects.has(name)) {
      const region = this.memory.define(name, 'writable', size);
      this.objects.set(name, region.start);
      initialize?.(region);
    }
    return this.objects.get(name)!;
  }

  pointerTo(name: string, address: number): number {
    return this.object(name, this.wordSize, ({ start }) => this.putPointer(start, address));
  }

  putPointer(at: number, address: number): void {
    this.memory.store(at, this.wordSize, BigInt(address));
  }

  errno(): number {
    return this.object("'errno'", 4);
  }

  fail(error: keyof typeof ERRORS): void {
    this.memory.store(this.errno(), 4, BigInt(ERRORS[error]));
  }

  exit(status: number): never {
    while (this.exitHandlers.length > 0) callBack(this.processor, this.exitHandlers.pop()!, []);
    throw new Exit(status);
  }
}
