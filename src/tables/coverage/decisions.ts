// A decision tree from the values of attributes to reservations, grown only where an insn leads.
import { addTo, ascending } from '../../common/collections';
import { operandOf } from '../../rtl/query';
import type { AttributeValue } from '../../runtime/attribute-expressions';
import type { Rtl } from '../../runtime/rtl';
import { choicesOf, plainListOf, Supposing, type Attributes } from './evaluation';
import type { Outcome } from './model';

export interface Test {
  readonly reservation: number;
  readonly condition: Rtl;
  /** The attributes that it names. */
  readonly names: readonly string[];
}

/** How many combinations of undecided values are followed for one insn. Beyond that a value stays unknown. */
const MAX_COMBINATIONS = 512;
/** Likewise for the attributes on one path, which bounds the recursion. */
const MAX_DEPTH = 200;
const FEW_TESTS = 4;

export class Decision {
  private readonly tests: Test[] = [];
  private readonly outcome: Outcome;
  /** The attribute to ask for next; none at a leaf. */
  private readonly question: string | undefined;
  private testsWith: ((value: string) => Test[]) | undefined;
  private readonly children = new Map<string | number | undefined, Decision>();

  constructor(
    private readonly attributes: Attributes,
    private readonly answers: ReadonlyMap<string, AttributeValue>,
    candidates: readonly Test[],
    firstQuestion?: string,
  ) {
    this.question = firstQuestion;
    const evaluation = new Supposing(attributes, answers);
    let mayHaveNone = true;
    for (const test of candidates) {
      const holds = evaluation.holds(test.condition);
      if (holds !== false) this.tests.push(test);
      if (holds === true) {
        mayHaveNone = false;
        break;
      }
      if (holds && answers.size < MAX_DEPTH)
        this.question ??= test.names.find((name) => !answers.has(name) && typeof evaluation.valueOf(name) === 'object');
    }
    this.outcome = { reservations: this.tests.map(({ reservation }) => reservation), mayHaveNone };
  }

  decide(valueOf: (name: string) => AttributeValue, combinations = 1): Outcome {
    if (this.question === undefined) return this.outcome;
    const choices = choicesOf(valueOf(this.question));
    if (!choices || combinations * choices.length > MAX_COMBINATIONS)
      return this.child(this.question, undefined).decide(valueOf, combinations);
    return anyOf(
      choices.map((choice) => this.child(this.question!, choice).decide(valueOf, combinations * choices.length)),
    );
  }

  private child(name: string, value: string | number | undefined): Decision {
    let child = this.children.get(value);
    if (!child) {
      const answers = new Map(this.answers).set(name, value ?? { unknown: name });
      this.children.set(value, (child = new Decision(this.attributes, answers, this.testsFor(name, value))));
    }
    return child;
  }

  /** Spares each child the many tests that ask for another value. */
  private testsFor(name: string, value: string | number | undefined): readonly Test[] {
    if (typeof value !== 'string' || this.tests.length < FEW_TESTS) return this.tests;
    return (this.testsWith ??= testsByValue(this.tests, name))(value);
  }
}

/** For a value of the attribute, the tests that do not plainly require another. */
export function testsByValue(tests: readonly Test[], name: string): (value: string) => Test[] {
  const byValue = new Map<string | undefined, Test[]>();
  for (const test of tests) {
    for (const wanted of valuesRequired(test.condition, name) ?? [undefined]) addTo(byValue, wanted, test);
  }
  return (value) =>
    [value, undefined].flatMap((key) => byValue.get(key) ?? []).sort((a, b) => a.reservation - b.reservation);
}

/** A list that the attribute's value must be in for the test to hold, if the test plainly has one. */
function valuesRequired(test: Rtl, name: string): ReadonlySet<string> | null {
  if (test.code === 'and') return valuesRequired(operandOf(test, 0), name) ?? valuesRequired(operandOf(test, 1), name);
  return test.code === 'eq_attr' && test.fields[0] === name ? plainListOf(test) : null;
}

export const sortedSet = (numbers: Iterable<number>): number[] => ascending(new Set(numbers));

export function anyOf(outcomes: readonly Outcome[]): Outcome {
  if (outcomes.length > 0 && outcomes.every((outcome) => outcome === outcomes[0])) return outcomes[0];
  return {
    reservations: sortedSet(outcomes.flatMap(({ reservations }) => reservations)),
    mayHaveNone: outcomes.some(({ mayHaveNone }) => mayHaveNone),
  };
}
