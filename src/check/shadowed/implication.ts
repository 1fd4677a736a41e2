// Which predicates surely hold where another does, as far as their RTL shows. C is never looked into.
import { addTo } from '../../common/collections';
import { splitList } from '../../description/lists';
import type { Predicate, Predicates } from '../../description/predicates';
import { rtxAt, textAt, type Rtx } from '../../rtl/rtx';

const BUILT_IN: Readonly<Record<string, readonly string[]>> = {
  register_operand: ['nonimmediate_operand', 'nonmemory_operand'],
  memory_operand: ['nonimmediate_operand'],
  // An operand without a predicate asks only for its mode, which an integer lacks.
  nonimmediate_operand: ['general_operand', ''],
  nonmemory_operand: ['general_operand'],
  const_int_operand: ['immediate_operand', 'const_scalar_int_operand'],
  immediate_operand: ['nonmemory_operand'],
  ordered_comparison_operator: ['comparison_operator'],
};

/** Keeps a long chain of predicates from costing its square. */
const MAX_IMPLIED = 64;

/** Stands for an expression's code among the names of predicates. */
export const codeFact = (code: string): string => `(${code})`;

export class Implications {
  private readonly wider = new Map(Object.entries(BUILT_IN).map(([name, others]) => [name, [...others]]));
  private readonly implied = new Map<string, ReadonlySet<string>>();

  constructor(predicates: Predicates) {
    this.widen(codeFact('const_int'), 'const_int_operand');
    this.widen('const_int_operand', codeFact('const_int'));
    for (const predicate of predicates.all()) {
      for (const fact of sufficientFor(predicate)) this.widen(fact, predicate.name);
    }
    // A predicate uses only earlier ones.
    for (const predicate of predicates.all()) {
      const necessary = predicate.kind === 'defined' && !predicate.isSpecial ? this.necessaryFor(predicate.test) : [];
      this.implied.set(predicate.name, this.close([predicate.name, ...necessary]));
    }
  }

  /** All that follows from a predicate or a `codeFact`, with itself. */
  of(fact: string): ReadonlySet<string> {
    if (!this.implied.has(fact)) this.implied.set(fact, this.close([fact]));
    return this.implied.get(fact)!;
  }

  private widen(fact: string, other: string): void {
    addTo(this.wider, fact, other);
  }

  private close(facts: readonly string[]): Set<string> {
    const all = new Set(facts.slice(0, MAX_IMPLIED));
    for (const fact of all) {
      for (const other of this.wider.get(fact) ?? []) if (all.add(other).size >= MAX_IMPLIED) return all;
    }
    return all;
  }

  private necessaryFor(test: Rtx): string[] {
    if (test.code === 'and') return test.fields.flatMap((part) => this.necessaryFor(part as Rtx));
    const cases =
      test.code === 'ior'
        ? test.fields.map((part) => new Set(this.necessaryFor(part as Rtx)))
        : factsOf(test).map((fact) => this.of(fact));
    return [...(cases[0] ?? [])].filter((fact) => cases.every((one) => one.has(fact)));
  }
}

/** A test that holds just when one of these does. */
function factsOf(test: Rtx): string[] {
  if (test.code === 'match_operand' && test.mode === 'VOID') return [textAt(test, 1)];
  return test.code === 'match_code' && textAt(test, 1) === '' ? splitList(textAt(test, 0)).map(codeFact) : [];
}

function sufficientFor(predicate: Predicate): string[] {
  if (predicate.kind === 'built-in')
    return predicate.name.endsWith('comparison_operator') ? predicate.codes.map(codeFact) : [];
  const choices = (test: Rtx): string[] =>
    test.code === 'ior' ? [...choices(rtxAt(test, 0)), ...choices(rtxAt(test, 1))] : factsOf(test);
  return predicate.code.trim() === '' && !predicate.isSpecial ? choices(predicate.test) : [];
}
