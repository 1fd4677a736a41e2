import { quote } from '../source/wording';
import type { Assumption } from './target';

const IS_NAME = /^[A-Za-z_][\w.:>-]*$/;

/** Keeps the first choice that each unknown forced. */
export class Assumptions {
  private readonly byUnknown = new Map<string, Assumption>();

  all(): Assumption[] {
    return [...this.byUnknown.values()];
  }

  /** `choice` says what the unknown decides and what was taken. */
  record(unknown: string, hookKind: 'functions' | 'guards', choice: () => string): void {
    if (this.byUnknown.has(unknown)) return;
    const values = hookKind === 'guards' ? `-D ${unknown}=0 or =1` : `-D ${unknown}=VALUE`;
    const hook =
      hookKind === 'guards' ? "or with a hook in 'guards'" : "or if it is a function with a hook in 'functions'";
    const remedy = IS_NAME.test(unknown)
      ? `Supply it with ${values}, ${hook}`
      : 'This C cannot be evaluated; move it into a function, and supply that with -D or a hook';
    this.byUnknown.set(unknown, { unknown, message: `${quote(unknown)} is unknown and ${choice()}. ${remedy}` });
  }
}
