// Works out which reservations each alternative of each insn may get on each core.
import type { Description } from '../../description/description';
import { settingName } from '../../description/patterns/settings';
import { attributesIn, coreAttribute, countDependents } from '../../rtl/core-attribute';
import { makeRtx } from '../../rtl/rtx';
import type { AttributeInfo } from '../../runtime/attribute-expressions';
import { Coverer, ENABLED } from './coverer';
import { testsByValue, type Test } from './decisions';
import type { Attributes } from './evaluation';
import { findSources, groupAlternatives, withSources } from './groups';
import type { Coverage } from './model';

/** Where some cores go by one attribute and some by another, the usual name settles it. */
const WEIGHT_OF_USUAL_NAME = 3;

const known = new WeakMap<Description, Coverage>();

/** Worked out once for a description. */
export function coverageOf(description: Description): Coverage {
  if (!known.has(description)) known.set(description, workOut(description));
  return known.get(description)!;
}

/**
 * Of the attributes with a list of values that reservations test, the one that most of them do. An attribute that no
 * insn sets only classifies others, so a test of it counts for those too.
 */
function typeAttribute(
  attributes: Attributes,
  set: ReadonlySet<unknown>,
  tests: readonly Test[],
): AttributeInfo | undefined {
  const dependents = countDependents(
    [...attributes.values()]
      .filter(({ isConstant }) => !isConstant)
      .map((attribute) => (set.has(attribute.name) ? { ...attribute, default: makeRtx('nil', []) } : attribute)),
    tests.map(({ condition }) => condition),
  );
  const score = (attribute: AttributeInfo): number =>
    dependents.get(attribute)! * (attribute.name === 'type' ? WEIGHT_OF_USUAL_NAME : 1);
  return [...dependents.keys()]
    .filter(({ values }) => values)
    .sort(
      (a, b) =>
        score(b) - score(a) || Number(set.has(b.name)) - Number(set.has(a.name)) || b.values!.length - a.values!.length,
    )[0];
}

function workOut(description: Description): Coverage {
  const { attributes, asmAttributes, insns, pipeline } = description;
  const conditions = pipeline.reservations.map(({ condition }) => condition);
  const tests = conditions.map((condition, reservation) => ({
    reservation,
    condition,
    names: [...new Set(attributesIn(condition))],
  }));
  const selector = coreAttribute([...attributes.values()], conditions);
  const set = new Set([...asmAttributes, ...insns.flatMap((insn) => insn.attributes)].map(settingName));
  const type = typeAttribute(attributes, set, tests);

  const sources = findSources(description);
  const relevant = withSources([ENABLED, ...tests.flatMap(({ names }) => names)], sources);
  const { groups, groupOf } = groupAlternatives(description, relevant);
  const variesByCore = new Set(
    [...relevant].filter((name) => selector && withSources([name], sources).has(selector.name)),
  );
  const coverer = new Coverer({ attributes, tests, groups, type, set, variesByCore });
  const testsOn = testsByValue(tests, selector?.name ?? '');
  return {
    coreAttribute: selector?.name,
    typeAttribute: type?.name,
    types: coverer.types,
    cores: selector?.values?.map((name) => coverer.cover(name, new Map([[selector.name, name]]), testsOn(name))) ?? [
      coverer.cover('', new Map(), tests),
    ],
    groups: groups.map(({ members }) => members),
    groupOf,
  };
}
