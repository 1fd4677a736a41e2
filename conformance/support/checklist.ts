import type { Outcome } from './suite';

/** Prints each check of a suite as it is made, and sums them up. */
export class Checklist {
  private count = 0;
  private readonly failed: string[] = [];

  check(name: string, holds: boolean, detail: string): void {
    this.count++;
    if (!holds) this.failed.push(name);
    console.log(`${holds ? 'ok    ' : 'FAILED'} ${name}: ${detail}`);
  }

  outcome(): Outcome {
    const tally = `${this.count - this.failed.length} of ${this.count} checks hold`;
    const passed = this.failed.length === 0;
    return { passed, summary: passed ? tally : `${tally}; not ${this.failed.join('; ')}` };
  }
}
