import type { Unknown } from '../runtime/rtl';
import { isStackOverflow } from '../source/overflow';

const MAX_DEPTH = 64;
/** Within one outermost call. A few definitions that each use the next twice would otherwise take for ever. */
const MAX_CALLS = 10_000;

/** Macros, predicates and attributes can use each other through their C without end. Past a bound, they are unknown. */
export class Calls {
  private depth = 0;
  private count = 0;

  make<First, Second, Result>(
    name: string,
    work: (first: First, second: Second) => Result,
    first: First,
    second: Second,
  ): Result | Unknown {
    if (this.depth === 0) this.count = 0;
    if (this.depth >= MAX_DEPTH || ++this.count > MAX_CALLS) return { unknown: name };
    this.depth++;
    try {
      return work(first, second);
    } catch (error) {
      if (this.depth > 1 || !isStackOverflow(error)) throw error;
      return { unknown: name };
    } finally {
      this.depth--;
    }
  }
}
