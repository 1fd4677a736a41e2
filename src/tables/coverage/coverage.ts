// Works out which reservations each alternative of each insn may get on each core.
import type { Description } from '../../description/description';
import { attributesIn, coreAttribute, countDependents } from '../../rtl/core-attribute';
import { nodesOf } from '../../rtl/query';
import type { AttributeInfo, AttributeValue } from '../../runtime/attribute-expressions';
import type { Rtl } from '../../runtime/rtl';
import { anyOf, ascending, Decision, type Test } from './decisions';
import { choicesOf, Supposing, type Attributes } from './evaluation';
import { findSources, groupAlternatives, withSources, type Group } from './groups';
import type { Core, Coverage, Outcome, TypeCoverage } from './model';

/** GCC never picks an alternative for which this attribute is zero, or the first of its values. */
const ENABLED = 'enabled';

const known = new WeakMap<Description, Coverage>();

/** Worked out once for a description. */
export function coverageOf(description: Description): Coverage {
  if (!known.has(description)) known.set(description, workOut(description));
  return known.get(description)!;
}

/** Nothing for an expander. */
export const outcomeOf = (coverage: Coverage, core: Core, code: number, alternative: number): Outcome | undefined =>
  core.outcomes[coverage.groupOf[code]?.[alternative]];

/** Of the attributes with a list of values that reservations test, the one that most of them depend on. */
function typeAttribute(attributes: readonly AttributeInfo[], tests: readonly Test[]): AttributeInfo | undefined {
  const tested = new Set(tests.flatMap(({ names }) => names));
  const dependents = countDependents(
    attributes.filter(({ isConstant }) => !isConstant),
    tests.map(({ condition }) => condition),
  );
  return [...dependents.keys()]
    .filter(({ name, values }) => values && tested.has(name))
    .sort((a, b) => dependents.get(b)! - dependents.get(a)! || b.values!.length - a.values!.length)[0];
}

function workOut(description: Description): Coverage {
  const { attributes, pipeline } = description;
  const conditions = pipeline.reservations.map(({ condition }) => condition);
  const tests = conditions.map((condition, reservation) => ({
    reservation,
    condition,
    names: [...new Set(attributesIn(condition))],
  }));
  const selector = coreAttribute([...attributes.values()], conditions);
  const type = typeAttribute([...attributes.values()], tests);

  const sources = findSources(description);
  const relevant = withSources([ENABLED, ...tests.flatMap(({ names }) => names)], sources);
  const { groups, groupOf } = groupAlternatives(description, relevant);
  const variesByCore = new Set(
    [...relevant].filter((name) => selector && withSources([name], sources).has(selector.name)),
  );
  const coverer = new Coverer(attributes, tests, groups, type, variesByCore);
  return {
    coreAttribute: selector?.name,
    typeAttribute: type?.name,
    types: coverer.types,
    cores: selector?.values?.map((name) => coverer.cover(name, new Map([[selector.name, name]]))) ?? [
      coverer.cover('', new Map()),
    ],
    groups: groups.map(({ members }) => members),
    groupOf,
  };
}

type Given = ReadonlyMap<string, string>;

class Coverer {
  readonly types: readonly string[];
  /** By group and supposed type. They know no core, and so serve all. */
  private readonly evaluations: Map<string | undefined, Supposing>[];
  private readonly isReal: readonly boolean[];
  /** By reservation: the parts of its test that look at a constant attribute. */
  private readonly constantParts: readonly Rtl[][];
  /** Cores that the tests cannot tell apart share one. */
  private readonly trees = new Map<string, Decision>();

  constructor(
    private readonly attributes: Attributes,
    private readonly tests: readonly Test[],
    private readonly groups: readonly Group[],
    private readonly type: AttributeInfo | undefined,
    private readonly variesByCore: ReadonlySet<string>,
  ) {
    this.types = [...new Set(type?.values ?? [''])];
    this.evaluations = groups.map(() => new Map<string | undefined, Supposing>());
    this.isReal = groups.map(({ members }) => members.some(({ isReal }) => isReal));
    const isConstant = ({ code, fields }: Rtl): boolean =>
      (code === 'eq_attr' || code === 'attr') && attributes.get(fields[0] as string)?.isConstant === true;
    this.constantParts = tests.map(({ condition }) => nodesOf(condition, isConstant));
  }

  cover(name: string, given: Given): Core {
    const constants = new Supposing(this.attributes, given);
    const tests = this.tests.filter(({ condition }) => constants.holds(condition) !== false);
    const tree = this.treeFor(tests, given, constants);
    const byType = new Map(this.types.map((type) => [type, new Map<number, Outcome>()]));

    const outcomes = this.groups.map((_, group) => {
      const valueOf = this.valuesOf(group, undefined, given, constants);
      const enabled = valueOf(ENABLED);
      const isEnabled = enabled !== (this.attributes.get(ENABLED)?.values?.[0] ?? 0);
      const types = ((this.type && choicesOf(valueOf(this.type.name))) ?? this.types).map(String);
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

  private treeFor(tests: readonly Test[], given: Given, constants: Supposing): Decision {
    const answer = (part: Rtl): unknown => {
      const value = constants.valueOf(part.fields[0] as string);
      return part.code === 'eq_attr' && typeof value !== 'object' ? constants.holds(part) : value;
    };
    const key = JSON.stringify(
      tests.map(({ reservation }) => [reservation, this.constantParts[reservation].map(answer)]),
    );
    if (!this.trees.has(key)) this.trees.set(key, new Decision(this.attributes, given, tests));
    return this.trees.get(key)!;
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
        this.attributes,
        type === undefined ? others : new Map(others).set(this.type!.name, type),
        this.groups[group],
      );
    let anywhere = this.evaluations[group].get(type);
    if (!anywhere) this.evaluations[group].set(type, (anywhere = suppose(new Map())));
    let here: Supposing | undefined;
    return (name) => {
      if (this.attributes.get(name)?.isConstant) return constants.valueOf(name);
      const value = anywhere.valueOf(name);
      return typeof value === 'object' && this.variesByCore.has(name) ? (here ??= suppose(given)).valueOf(name) : value;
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
    return { type, status: real > 0 ? status : 'unused', reservations: ascending(reservations), uncoveredGroups };
  }
}
