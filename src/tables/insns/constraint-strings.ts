import type { Constraints } from '../../description/constraints';
import { countAlternatives } from '../../description/patterns/model';
import { spanAt, type Located, type Span } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';

export interface ConstraintString {
  /** Without white space. */
  readonly text: string;
  readonly alternatives: number;
}

/** What has a meaning of its own: modifiers, `g`, the number of an operand to match, and a hard register in braces. */
const BUILT_IN = /[\s,=+%*?!^$#&g]|\d+|\{[^{},]+\}/y;

/** Checks the constraint strings of operands. A sound one is read only once, however many operands have it. */
export class ConstraintReader {
  private readonly sound = new Map<string, ConstraintString>();

  constructor(private readonly constraints: Constraints) {}

  recall(written: string): ConstraintString | undefined {
    return this.sound.get(written);
  }

  read(written: Located, mayBeMemory: boolean, reporter: Reporter): ConstraintString {
    const errorsBefore = reporter.errorCount;
    this.check(written, mayBeMemory, reporter);
    const text = written.text.replace(/\s+/g, '');
    const result = { text, alternatives: countAlternatives(text) };
    if (reporter.errorCount === errorsBefore) this.sound.set(written.text, result);
    return result;
  }

  private check(written: Located, mayBeMemory: boolean, reporter: Reporter): void {
    const { text } = written;
    const first = text.search(/\S/);
    for (let at = 0, piece: string; at < text.length; at += piece.length) {
      BUILT_IN.lastIndex = at;
      const found = BUILT_IN.exec(text)?.[0] ?? this.constraints.at(text, at)?.name;
      piece = found ?? this.unknownAt(text, at);
      const place = (): Span => spanAt(written, at, piece.length);
      if (found === undefined && mayBeMemory && this.constraints.claimMemoryLetter(text[at])) {
        piece = text[at];
        const message = `taking ${quote(piece)} as this target's letter for any memory operand, since it is not defined and 'm' is`;
        reporter.warning('assumed-memory-constraint', place(), message);
      } else if (found === undefined)
        reporter.unknown(place(), `unknown constraint ${quote(piece)}`, piece, () => this.similar(piece));
      else if ('=+%'.includes(piece) && at !== first) {
        reporter.error(
          place(),
          `modifier '${piece}' holds for all alternatives, so it can only come first in a constraint`,
        );
      } else if (piece === '&' && !'=+'.includes(text[first])) {
        reporter.error(place(), "'&' marks an early-clobbered output, so the constraint must start with '=' or '+'");
      }
    }
  }

  /** As much of the text as the user probably meant for one name. */
  private unknownAt(text: string, at: number): string {
    const word = /^(?:<[\w:]+>|\w+|.)/s.exec(text.slice(at))![0];
    const sibling = [...this.constraints.names()].find((name) => name[0] === word[0]);
    if (sibling) return word.slice(0, sibling.length);
    const next = [...word].findIndex((_, offset) => offset > 0 && this.constraints.at(text, at + offset));
    return word[0] === '<' || next < 0 ? word : word.slice(0, next);
  }

  /** Any one letter is a slip away from any other, so a short name suggests only its other case or its siblings. */
  private similar(name: string): string[] {
    return [...this.constraints.names()].filter((other) => other[0].toLowerCase() === name[0].toLowerCase());
  }
}
