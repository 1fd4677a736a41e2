// define_automaton, define_cpu_unit and define_query_cpu_unit.
import { locatedAt } from '../../rtl/rtx';
import { NOWHERE, type Located } from '../../source/file';
import { note, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Form } from '../expand/forms';
import { locatedList } from '../lists';
import type { Automaton, Complain, Unit } from './model';
import { NOTHING } from './terms';

export interface Units {
  /** Those that have units. */
  readonly automata: readonly Automaton[];
  readonly units: readonly Unit[];
  readonly unitIndex: ReadonlyMap<string, number>;
}

/** A comma-separated list that must have no gaps. */
export function namesAt(list: Located, reporter: Reporter): Located[] {
  const names = locatedList(list);
  const gap = names.length === 0 ? list : names.find(({ text }) => text === '');
  if (gap) reporter.error(gap.span, 'a name is missing here');
  return names.filter(({ text }) => text !== '');
}

export function readUnits(
  automatonForms: readonly Form[],
  unitForms: readonly Form[],
  complain: Complain,
  reporter: Reporter,
): Units {
  const declared = new Map<string, Automaton>();
  for (const { text: name, span } of automatonForms.flatMap(({ rtx }) => namesAt(locatedAt(rtx, 0), reporter))) {
    const first = declared.get(name);
    if (first)
      complain(span, `automaton ${quote(name)} is defined twice`, note(first.span, 'the first definition is here'));
    else declared.set(name, { name, span });
  }

  const wanted = new Set(unitForms.map(({ rtx }) => locatedAt(rtx, 1).text));
  const automata = [...declared.values()].filter(({ name }) => wanted.has(name));
  const automatonIndex = new Map(automata.map(({ name }, index) => [name, index]));
  const errorsBefore = reporter.errorCount;

  const units: Unit[] = [];
  const unitIndex = new Map<string, number>();
  for (const { rtx } of unitForms) {
    const list = locatedAt(rtx, 0);
    const owner = locatedAt(rtx, 1);
    const automaton = automatonIndex.get(owner.text) ?? (owner.text === '' && declared.size === 0 ? 0 : undefined);
    if (automaton === undefined && owner.text === '') {
      reporter.error(
        list.span,
        `the description has automata, so ${quote(list.text)} must name one in a second string`,
      );
    } else if (automaton === undefined)
      reporter.unknown(owner.span, `unknown automaton ${quote(owner.text)}`, owner.text, () => declared.keys());

    for (const { text: name, span } of namesAt(list, reporter)) {
      const first = unitIndex.get(name);
      if (first !== undefined) reporter.redefinition('unit', name, span, units[first].span);
      else if (name === NOTHING) reporter.error(span, `'${NOTHING}' means no unit, so it cannot name one`);
      else if (/[\s|+*()]/.test(name)) {
        reporter.error(span, `${quote(name)} cannot name a unit; is a comma missing?`);
        reporter.loseNames(name.split(/\W+/));
      } else
        unitIndex.set(
          name,
          units.push({ name, automaton: automaton ?? 0, isQuery: rtx.code !== 'define_cpu_unit', span }) - 1,
        );
    }
  }

  if (reporter.errorCount === errorsBefore && !reporter.hasLostText) {
    for (const { name, span } of declared.values())
      if (!wanted.has(name)) complain(span, `automaton ${quote(name)} has no units`);
  }
  return {
    automata: automata.length > 0 ? automata : [{ name: '', span: units[0]?.span ?? NOWHERE }],
    units,
    unitIndex,
  };
}
