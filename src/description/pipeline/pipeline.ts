// The second pass, for the pipeline: from forms to units and the alternatives of each reservation.
import { locatedAt, numberAt, rtxAt, spanOfField } from '../../rtl/rtx';
import { note, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import { expandForms, type Form, type PendingForm } from '../expand/forms';
import { alternativesLister, areEqual } from './alternatives';
import { readBypasses } from './bypasses';
import type { Term } from './expression';
import { earliestUses, measure } from './measure';
import {
  AUTOMATA_OPTIONS,
  complainer,
  type Alternative,
  type AutomataOption,
  type Pipeline,
  type Reservation,
} from './model';
import { readRules } from './rules';
import { alternativesAsGccAligns, mayBeSkewed } from './skew';
import { NOTHING, TermReader, type NamedReservation } from './terms';
import { readUnits, type Units } from './units';

/** If it reports an error, the result is fit for further checks but not for building automata. */
export function readPipeline(
  pending: readonly PendingForm[],
  reporter: Reporter,
  givenOptions: readonly AutomataOption[] = [],
): Pipeline {
  const forms = [...expandForms(pending, reporter)];
  const formsOf = (directive: RegExp): Form[] => forms.filter(({ rtx }) => directive.test(rtx.code));

  const options = new Set([...givenOptions, ...readOptions(formsOf(/^automata_option$/))]);
  const complain = complainer(options, reporter);
  const units = readUnits(formsOf(/_automaton$/), formsOf(/_cpu_unit$/), complain, reporter);
  const named = readNamedReservations(formsOf(/^define_reservation$/), units);
  const errorsBefore = reporter.errorCount;
  const reader = new TermReader(units.unitIndex, named, reporter);
  for (const reservation of named.values()) reader.readNamed(reservation);
  const { reservations, terms } = readInsnReservations(formsOf(/_insn_reservation$/), reader, units.units.length);

  // After a misspelling, the name that was meant would be called unused.
  if (reporter.errorCount === errorsBefore && !reporter.hasLostText) {
    for (const { name, span } of units.units)
      if (!reader.used.has(name)) complain(span, `no reservation uses unit ${quote(name)}`);
    for (const [
      name,
      {
        name: { span },
      },
    ] of named)
      if (!reader.used.has(name)) complain(span, `nothing uses reservation ${quote(name)}`);
  }
  return {
    options,
    automata: reservations.length > 0 ? units.automata : [],
    units: units.units,
    reservations,
    rules: readRules(formsOf(/_set$/), units, complain, reporter),
    earliestUse: earliestUses(terms, units.units.length),
    longestReservation: terms.reduce((most, term) => Math.max(most, measure(term).cycles), 0),
    ...readBypasses(formsOf(/_bypass$/), reservations, complain, reporter),
  };
}

function readOptions(forms: readonly Form[]): Set<AutomataOption> {
  const options = new Set<AutomataOption>();
  for (const { rtx, reporter } of forms) {
    const { text, span } = locatedAt(rtx, 0);
    const option = AUTOMATA_OPTIONS.find((known) => known === text);
    if (option) options.add(option);
    else reporter.unknown(span, `unknown automata option ${quote(text)}`, text, () => AUTOMATA_OPTIONS);
  }
  return options;
}

function readNamedReservations(forms: readonly Form[], { units, unitIndex }: Units): Map<string, NamedReservation> {
  const named = new Map<string, NamedReservation>();
  for (const { rtx, reporter } of forms) {
    const name = locatedAt(rtx, 0);
    const [first, unit] = [named.get(name.text), unitIndex.get(name.text)];
    if (first) reporter.redefinition('reservation', name.text, name.span, first.name.span);
    else if (unit !== undefined) {
      reporter.error(
        name.span,
        `${quote(name.text)} names both a reservation and a unit`,
        note(units[unit].span, 'the unit is defined here'),
      );
    } else if (name.text === NOTHING)
      reporter.error(name.span, `'${NOTHING}' means no unit, so it cannot name a reservation`);
    else named.set(name.text, { name, source: locatedAt(rtx, 1) });
  }
  return named;
}

function readInsnReservations(
  forms: readonly Form[],
  reader: TermReader,
  unitCount: number,
): { reservations: Reservation[]; terms: Term[] } {
  const alternativesOf = alternativesLister(unitCount);
  const byName = new Map<string, Reservation>();
  const terms: Term[] = [];
  for (const { rtx, reporter } of forms) {
    const { text: name, span } = locatedAt(rtx, 0);
    const source = locatedAt(rtx, 3);
    const latency = numberAt(rtx, 1);
    if (latency < 0) reporter.error(spanOfField(rtx, 1), `insn reservation ${quote(name)} has a negative latency`);

    const term = reader.read(source);
    let alternatives: readonly Alternative[] = term ? alternativesOf(term) : [];
    if (term) terms.push(term);
    if (term && mayBeSkewed(term)) {
      const aligned = alternativesAsGccAligns(term, unitCount);
      if (
        aligned.length !== alternatives.length ||
        aligned.some((uses, index) => !areEqual(uses, alternatives[index]))
      ) {
        const message = `GCC misaligns the nested sequences that '+' joins here, and so do these tables; write them out cycle by cycle`;
        reporter.warning('misaligned-reservation', source.span, message);
      }
      alternatives = aligned;
    }

    const first = byName.get(name);
    if (first) reporter.redefinition('insn reservation', name, span, first.span);
    else
      byName.set(name, {
        name,
        latency,
        condition: rtxAt(rtx, 2),
        expression: source.text,
        alternatives,
        span,
        expressionSpan: source.span,
      });
  }
  return { reservations: [...byName.values()], terms };
}
