import { CODES, codesOfKind } from '../rtl/codes';
import { locatedAt, rtxAt, spanOfField, textAt, type Rtx } from '../rtl/rtx';
import { NOWHERE, type Span } from '../source/file';
import type { Reporter } from '../source/reporter';
import { quote } from '../source/wording';
import type { Form } from './expand/forms';
import { locatedList, splitList } from './lists';

export type Predicate = { readonly name: string; readonly isSpecial: boolean; readonly span: Span } & (
  | { readonly kind: 'built-in'; readonly codes: readonly string[] }
  | { readonly kind: 'defined'; readonly test: Rtx; readonly code: string }
);

const REGISTER = ['reg', 'subreg'];
const CONSTANT = codesOfKind('constant');
const ORDERED = ['eq', 'ne', 'lt', 'le', 'gt', 'ge', 'ltu', 'leu', 'gtu', 'geu'];

/** The predicates that the compiler itself has, with the codes that each may accept. */
const BUILT_IN: Readonly<Record<string, readonly string[]>> = {
  register_operand: REGISTER,
  pmode_register_operand: REGISTER,
  scratch_operand: ['scratch', 'reg'],
  immediate_operand: CONSTANT,
  const_int_operand: ['const_int'],
  const_scalar_int_operand: ['const_int', 'const_wide_int'],
  const_double_operand: ['const_int', 'const_double'],
  memory_operand: ['mem', 'subreg'],
  indirect_operand: ['mem', 'subreg'],
  push_operand: ['mem'],
  pop_operand: ['mem'],
  nonmemory_operand: [...REGISTER, ...CONSTANT],
  nonimmediate_operand: [...REGISTER, 'mem'],
  general_operand: [...REGISTER, ...CONSTANT, 'mem'],
  address_operand: [...REGISTER, ...CONSTANT, 'mem', 'plus', 'minus', 'mult', 'and', 'zero_extend', 'sign_extend'],
  ordered_comparison_operator: ORDERED,
  comparison_operator: codesOfKind('comparison'),
};

/** Three-valued truth, in which `and` is the least and `or` the greatest. */
const [NO, MAYBE, YES] = [0, 1, 2];

export class Predicates {
  private readonly byName = new Map<string, Predicate>();
  private readonly accepting = new Map<string, ReadonlySet<string>>();

  /** From define_predicate and define_special_predicate. */
  constructor(forms: readonly Form[]) {
    for (const [name, codes] of Object.entries(BUILT_IN)) {
      const isSpecial = name === 'address_operand' || name === 'pmode_register_operand';
      this.byName.set(name, { kind: 'built-in', name, codes, isSpecial, span: NOWHERE });
    }
    for (const form of forms) this.define(form);
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  all(): IterableIterator<Predicate> {
    return this.byName.values();
  }

  names(): Iterable<string> {
    return this.byName.keys();
  }

  /** Whether some expression with this code can satisfy the predicate, whatever its C says. */
  mayAccept(name: string, code: string): boolean {
    let names = this.accepting.get(code);
    if (!names) {
      // A predicate uses only earlier ones, so one pass settles them all.
      const found = new Set<string>();
      for (const predicate of this.byName.values()) {
        const accepts =
          predicate.kind === 'built-in' ? predicate.codes.includes(code) : truthFor(code, predicate.test, found) !== NO;
        if (accepts) found.add(predicate.name);
      }
      this.accepting.set(code, (names = found));
    }
    return names.has(name);
  }

  /** Checks the expression of a predicate or a constraint. */
  checkTest(test: Rtx, reporter: Reporter): void {
    const { code } = test;
    if (['and', 'ior', 'not', 'if_then_else'].includes(code)) {
      for (const operand of test.fields) this.checkTest(operand as Rtx, reporter);
    } else if (code === 'match_code') {
      const names = locatedList(locatedAt(test, 0)).filter(({ text }) => text !== '');
      if (names.length === 0) reporter.error(test.place, 'match_code needs at least one code');
      for (const name of names) {
        if (!CODES.has(name.text))
          reporter.unknown(name.span, `unknown rtx code ${quote(name.text)}`, name.text, () => CODES.keys());
      }
      if (!/^[\da-z]*$/.test(textAt(test, 1)))
        reporter.error(spanOfField(test, 1), 'the path of a match_code has only digits and small letters');
    } else if (code === 'match_operand') {
      const { text, span } = locatedAt(test, 1);
      if (!this.has(text))
        reporter.unknown(span, `predicate ${quote(text)} is not defined before this use`, text, () => this.names());
    } else if (code === 'nil') reporter.error(test.place, 'a test is missing here');
    else if (code !== 'match_test')
      reporter.error(test.place, `${quote(code)} cannot be a test in a predicate or a constraint`);
  }

  private define({ rtx, reporter }: Form): void {
    const { text: name, span } = locatedAt(rtx, 0);
    const test = rtxAt(rtx, 1);
    this.checkTest(test, reporter);
    const first = this.byName.get(name);
    if (!/^[a-z_]\w*$/i.test(name))
      reporter.error(span, `the name of a predicate is that of a C function, which ${quote(name)} cannot be`);
    else if (first?.kind === 'built-in')
      reporter.error(span, `predicate ${quote(name)} is built in and cannot be defined again`);
    else if (first) reporter.redefinition('predicate', name, span, first.span);
    else
      this.byName.set(name, {
        kind: 'defined',
        name,
        test,
        code: textAt(rtx, 2),
        isSpecial: rtx.code !== 'define_predicate',
        span,
      });
  }
}

function truthFor(code: string, test: Rtx, accepting: ReadonlySet<string>): number {
  const operand = (index: number): number => truthFor(code, rtxAt(test, index), accepting);
  switch (test.code) {
    case 'and':
      return Math.min(operand(0), operand(1));
    case 'ior':
      return Math.max(operand(0), operand(1));
    case 'not':
      return YES - operand(0);
    case 'if_then_else': {
      const condition = operand(0);
      return Math.max(Math.min(condition, operand(1)), Math.min(YES - condition, operand(2)));
    }
    case 'match_code':
      // A test of a subexpression counts as true, as in GCC, even under `not`.
      return textAt(test, 1) !== '' || splitList(textAt(test, 0)).includes(code) ? YES : NO;
    case 'match_operand':
      return accepting.has(textAt(test, 1)) ? MAYBE : NO;
    default:
      return MAYBE;
  }
}
