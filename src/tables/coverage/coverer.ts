// Takes each group of alternatives through the decision tree of one core after another.
import { nodesOf } from '../../rtl/query';
import type { AttributeInfo, AttributeValue } from '../../runtime/attribute-expressions';
import type { Rtl } from '../../runtime/rtl';
import { anyOf, sortedSet, Decision, type Test } from './decisions';
import { choicesOf, Supposing, type Attributes } from './evaluation';
import type { Group } from './groups';
import type { Core, Outcome, TypeCoverage } from './model';

/** GCC never picks an alternative for which this attribute is zero, or the first of its values. */
export const ENABLED = 'enabled';

interface Facts {
  readonly attributes: Attributes;
  readonly tests: readonly Test[];
  readonly groups: readonly Group[];
  readonly type: AttributeInfo | undefined;
  /** The attributes that some insn sets. */
  readonly set: ReadonlySet<unknown>;
  /** Those that matter and depend on the core. */
  readonly variesByCore: ReadonlySet<string>;
}

type Given = ReadonlyMap<string, string>;

export class Coverer {
  readonly types: readonly string[];
  /** By group and supposed type. They know no core, and so serve all. */
  private readonly evaluations: Map<string | undefined, Supposing>[];
  private readonly isReal: readonly boolean[];
  /** An attribute that no insn sets is constant here, so that a tree works it out from the answers so far. */
  private readonly attributesForTrees: Attributes;
  /** The parts that look at a constant attribute: by reservation, and in the values of other attributes. */
  private readonly constantsInTests: readonly Rtl[][];
  private readonly constantsInValues: readonly Rtl[];
  /** Cores that none of those parts tells apart are worked out once. */
  private readonly covered = new Map<string, Core>();

  constructor(private readonly facts: Facts) {
    const { attributes, tests, groups, type, set, variesByCore } = facts;
    this.types = [...new Set(type?.values ?? [''])];
    this.evaluations = groups.map(() => new Map<string | undefined, Supposing>());
    this.isReal = groups.map(({ members }) => members.some(({ isReal }) => isReal));
    this.attributesForTrees = new Map(
      Array.from(attributes, ([name, one]) => [
        name,
        set.has(name) || one === type ? one : { ...one, isConstant: true },
      ]),
    );
    const constantsIn = (rtl: Rtl): Rtl[] =>
      nodesOf(
        rtl,
        ({ code, fields }) => (code === 'eq_attr' || code === 'attr') && this.isConstant(fields[0] as string),
      );
    this.constantsInTests = tests.map(({ condition }) => constantsIn(condition));
    this.constantsInValues = [
      ...[...variesByCore].filter((name) => !this.isConstant(name)).map((name) => attributes.get(name)!.default),
      ...new Set(groups.flatMap(({ settings }) => settings)),
    ].flatMap(constantsIn);
  }

  cover(name: string, given: Given, candidates: readonly Test[]): Core {
    const constants = new Supposing(this.facts.attributes, given);
    const tests = candidates.filter(({ condition }) => constants.holds(condition) !== false);
    const answer = (part: Rtl): unknown => {
      const value = constants.valueOf(part.fields[0] as string);
      return part.code === 'eq_attr' && typeof value !== 'object' ? constants.holds(part) : value;
    };
    const key = JSON.stringify([
      tests.map(({ reservation }) => [reservation, this.constantsInTests[reservation].map(answer)]),
      this.constantsInValues.map(answer),
    ]);
    if (!this.covered.has(key)) this.covered.set(key, this.workOut(name, tests, given, constants));
    return { ...this.covered.get(key)!, name };
  }

  private isConstant(name: string): boolean {
    return this.facts.attributes.get(name)?.isConstant === true;
  }

  private workOut(name: string, tests: readonly Test[], given: Given, constants: Supposing): Core {
    const { attributes, groups, type: typeAttribute } = this.facts;
    const tree = new Decision(this.attributesForTrees, given, tests, typeAttribute?.name);
    const byType = new Map(this.types.map((type) => [type, new Map<number, Outcome>()]));
    const outcomes = groups.map((_, group) => {
      const valueOf = this.valuesOf(group, undefined, given, constants);
      const isEnabled = valueOf(ENABLED) !== (attributes.get(ENABLED)?.values?.[0] ?? 0);
      const types = ((typeAttribute && choicesOf(valueOf(typeAttribute.name))) ?? this.types).map(String);
      return anyOf(
        types.map((type) => {
          const outcome = tree.decide(types.length > 1 ? this.valuesOf(group, type, given, constants) : valueOf);
          if (isEnabled) byType.get(type)?.set(group, outcome);
          return outcome;
        }),
      );
    });
    return {
      name,
      reservations: tests.map(({ reservation }) => reservation),
      reached: anyOf([...new Set(outcomes)]).reservations,
      outcomes,
      types: Array.from(byType, ([type, found]) => this.summarize(type, found)),
    };
  }

  /** The attributes of a group on a core, with its type supposed if C decides that. */
  private valuesOf(
    group: number,
    type: string | undefined,
    given: Given,
    constants: Supposing,
  ): (name: string) => AttributeValue {
    const suppose = (others: Given): Supposing =>
      new Supposing(
        this.facts.attributes,
        type === undefined ? others : new Map(others).set(this.facts.type!.name, type),
        this.facts.groups[group],
      );
    let anywhere = this.evaluations[group].get(type);
    if (!anywhere) this.evaluations[group].set(type, (anywhere = suppose(new Map())));
    let here: Supposing | undefined;
    return (name) => {
      if (this.isConstant(name)) return constants.valueOf(name);
      const value = anywhere.valueOf(name);
      return typeof value === 'object' && this.facts.variesByCore.has(name)
        ? (here ??= suppose(given)).valueOf(name)
        : value;
    };
  }

  private summarize(type: string, found: ReadonlyMap<number, Outcome>): TypeCoverage {
    const reservations: number[] = [];
    const uncoveredGroups: number[] = [];
    let [real, isUncertain] = [0, false];
    for (const [group, outcome] of found) {
      for (const reservation of outcome.reservations) reservations.push(reservation);
      if (!this.isReal[group]) continue;
      real++;
      if (outcome.reservations.length === 0) uncoveredGroups.push(group);
      isUncertain ||= outcome.mayHaveNone;
    }
    let status: TypeCoverage['status'] = isUncertain ? 'uncertain' : 'covered';
    if (uncoveredGroups.length > 0) status = uncoveredGroups.length < real ? 'partial' : 'missing';
    return { type, status: real > 0 ? status : 'unused', reservations: sortedSet(reservations), uncoveredGroups };
  }
}
