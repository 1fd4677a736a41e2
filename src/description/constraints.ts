import { locatedAt, rtxAt, textAt, type Rtx } from '../rtl/rtx';
import { NOWHERE, type Span } from '../source/file';
import { note, type Reporter } from '../source/reporter';
import { quote } from '../source/wording';
import type { Form } from './expand/forms';
import type { Predicates } from './predicates';

export type Constraint = { readonly name: string; readonly span: Span } & (
  | { readonly kind: 'generic' }
  | { readonly kind: 'register'; readonly registerClass: string; readonly filter: string }
  | { readonly kind: 'memory' | 'address' | 'other'; readonly test: Rtx }
);

/** These mean the same on every target. A description may define them again, as GCC's common.md does. */
const GENERIC = 'rmoV<>pisnEFX';

/** What common.md calls the constraint for any memory operand. It is `m` unless a port's C header moves it. */
const MEMORY_PLACEHOLDER = 'TARGET_MEM_CONSTRAINT';

export class Constraints {
  private readonly byName = new Map<string, Constraint>();
  private readonly byInitial = new Map<string, Constraint[]>();
  /** A description that gives `m` a meaning of its own may have moved the generic one to a letter we cannot see. */
  private isMemoryLetterOpen: boolean;

  constructor(forms: readonly Form[], predicates: Predicates) {
    this.isMemoryLetterOpen = forms.some(({ rtx }) => textAt(rtx, 0) === 'm');
    const defined = new Set(forms.map(({ rtx }) => textAt(rtx, 0)));
    for (const name of GENERIC) if (!defined.has(name)) this.add({ kind: 'generic', name, span: NOWHERE });
    for (const form of forms) this.define(form, predicates);
  }

  all(): IterableIterator<Constraint> {
    return this.byName.values();
  }

  names(): Iterable<string> {
    return this.byName.keys();
  }

  /** The constraint whose name stands at `offset`. No name is the start of another, so there is at most one. */
  at(text: string, offset: number): Constraint | undefined {
    return this.byInitial.get(text[offset])?.find(({ name }) => text.startsWith(name, offset));
  }

  /** Takes an undefined letter to be the generic memory constraint, if that can be so and no other has been taken. */
  claimMemoryLetter(letter: string): boolean {
    if (!this.isMemoryLetterOpen || !/^[a-z]$/i.test(letter) || this.byInitial.has(letter)) return false;
    this.isMemoryLetterOpen = false;
    this.add({ kind: 'generic', name: letter, span: NOWHERE });
    return true;
  }

  private define({ rtx, reporter }: Form, predicates: Predicates): void {
    const { text: name, span } = locatedAt(rtx, 0);
    const isRegister = rtx.code === 'define_register_constraint';
    if (!isRegister) predicates.checkTest(rtxAt(rtx, 2), reporter);
    if (name === MEMORY_PLACEHOLDER || !this.isFree(name, span, reporter)) return;
    if (isRegister) this.add({ kind: 'register', name, span, registerClass: textAt(rtx, 1), filter: textAt(rtx, 3) });
    else {
      const kind = rtx.code.includes('memory') ? 'memory' : rtx.code.includes('address') ? 'address' : 'other';
      this.add({ kind, name, span, test: rtxAt(rtx, 2) });
    }
  }

  private isFree(name: string, span: Span, reporter: Reporter): boolean {
    const clash = this.byInitial
      .get(name[0])
      ?.find((other) => other.name.startsWith(name) || name.startsWith(other.name));
    if (/^$|^[=+%?!^$&g\d]|[,#*\s]/.test(name)) {
      reporter.error(span, `${quote(name)} cannot name a constraint: digits, 'g' and modifiers have their own meaning`);
    } else if (clash?.name === name) reporter.redefinition('constraint', name, span, clash.span);
    else if (clash) {
      const [shorter, longer] = [name, clash.name].sort((a, b) => a.length - b.length).map(quote);
      const message = `constraint ${shorter} is a prefix of ${longer}, so the two cannot be told apart`;
      reporter.error(span, message, note(clash.span, `${quote(clash.name)} is defined here`));
    } else return true;
    reporter.loseNames([name]);
    return false;
  }

  private add(constraint: Constraint): void {
    const [initial] = constraint.name;
    this.byName.set(constraint.name, constraint);
    this.byInitial.set(initial, [...(this.byInitial.get(initial) ?? []), constraint]);
  }
}
