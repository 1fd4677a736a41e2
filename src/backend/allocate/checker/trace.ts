// What a function does with its values and places, as steps in flat arrays.
import type { Span } from '../../../source/file';

/** The original copied one value to another. */
export const COPY = 0;
/** The result moves one place to another. */
export const MOVE = 1;
/** An insn leaves the value `from` in the place `to`. */
export const DEFINE = 2;
/** An insn needs it there. */
export const USE = 3;
export const CALL = 4;

const FIRST_CAPACITY = 64;

export class Trace {
  length = 0;
  kinds: Int32Array = new Int32Array(FIRST_CAPACITY);
  to: Int32Array = new Int32Array(FIRST_CAPACITY);
  from: Int32Array = new Int32Array(FIRST_CAPACITY);
  bytes: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** By block, its first step; and last, the number of steps. */
  readonly starts = [0];
  private readonly spans: Span[] = [];
  private readonly spanStarts: number[] = [];

  add(kind: number, to: number, from: number, bytes: number): void {
    if (this.length === this.kinds.length)
      [this.kinds, this.to, this.from, this.bytes] = [this.kinds, this.to, this.from, this.bytes].map(doubled);
    this.kinds[this.length] = kind;
    this.to[this.length] = to;
    this.from[this.length] = from;
    this.bytes[this.length++] = bytes;
  }

  /** That of the steps to come. */
  setSpan(span: Span): void {
    this.spans.push(span);
    this.spanStarts.push(this.length);
  }

  spanOf(step: number): Span {
    return this.spans[this.spanStarts.findLastIndex((start) => start <= step)];
  }

  endBlock(): void {
    this.starts.push(this.length);
  }
}

function doubled(array: Int32Array): Int32Array {
  const longer = new Int32Array(2 * array.length);
  longer.set(array);
  return longer;
}
