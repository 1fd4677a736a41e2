// exclusion_set, presence_set, absence_set and their final forms.
import { locatedAt } from '../../rtl/rtx';
import type { Located, Span } from '../../source/file';
import { note, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Form } from '../expand/forms';
import { locatedWords } from '../lists';
import type { Complain, UnitRule } from './model';
import { namesAt, type Units } from './units';

interface Use {
  readonly unit: number;
  readonly name: Located;
}

export function readRules(
  forms: readonly Form[],
  { units, unitIndex }: Units,
  complain: Complain,
  reporter: Reporter,
): UnitRule[] {
  const rules = new Map<string, UnitRule & { patterns: number[][] }>();
  /** Where a set says that one unit needs, or excludes, one other. */
  const pairs = new Map<string, Span>();

  const lookUp = (names: readonly Located[]): Use[] =>
    names.flatMap((name) => {
      const unit = unitIndex.get(name.text);
      if (unit === undefined)
        reporter.unknown(name.span, `unknown unit ${quote(name.text)}`, name.text, () => unitIndex.keys());
      return unit === undefined ? [] : { unit, name };
    });

  function add(kind: UnitRule['kind'], isFinal: boolean, { unit }: Use, pattern: readonly Use[]): void {
    const key = `${kind} ${isFinal} ${unit}`;
    if (!rules.has(key)) rules.set(key, { kind, isFinal, unit, patterns: [] });
    rules.get(key)!.patterns.push(pattern.map((use) => use.unit));
  }

  function shareAutomaton(subject: Use, other: Use): boolean {
    const [own, others] = [units[subject.unit], units[other.unit]];
    if (own.automaton === others.automaton) return true;
    const message = `units ${quote(own.name)} and ${quote(others.name)} are in one set, so they must be in one automaton`;
    reporter.error(
      other.name.span,
      message,
      ...[own, others].map(({ name, span }) => note(span, `${quote(name)} is defined here`)),
    );
    return false;
  }

  function checkPair(set: string, subject: Use, other: Use): void {
    const [own, others] = [subject, other].map(({ name }) => quote(name.text));
    const kind = set.replace('final_', '');
    if (kind !== 'presence_set' && subject.unit === other.unit)
      reporter.error(other.name.span, `unit ${own} cannot rule out itself`);
    const opposite = pairs.get(
      `${kind === 'presence_set' ? 'exclusion_set' : 'presence_set'} ${subject.unit} ${other.unit}`,
    );
    if (opposite) {
      complain(
        other.name.span,
        `unit ${own} both needs ${others} and rules it out`,
        note(opposite, 'the other set is here'),
      );
    }
    pairs.set(`${set} ${subject.unit} ${other.unit}`, other.name.span);
  }

  // Exclusions first and absences last, so that of two sets that contradict, the one checked second finds the other.
  for (const kind of ['exclusion', 'presence', 'absence'] as const) {
    for (const form of forms.filter(({ rtx }) => rtx.code.includes(kind))) {
      const set = form.rtx.code;
      const subjects = lookUp(namesAt(locatedAt(form.rtx, 0), reporter));
      const patterns = namesAt(locatedAt(form.rtx, 1), reporter).map((pattern) =>
        lookUp(kind === 'exclusion' ? [pattern] : locatedWords(pattern)),
      );
      for (const subject of subjects) {
        for (const pattern of patterns) {
          if (pattern.length === 0 || !pattern.every((other) => shareAutomaton(subject, other))) continue;
          if (pattern.length === 1) checkPair(set, subject, pattern[0]);
          add(kind === 'presence' ? kind : 'absence', set.startsWith('final_'), subject, pattern);
          if (kind !== 'exclusion') continue;
          add('absence', false, pattern[0], [subject]);
          pairs.set(`${set} ${pattern[0].unit} ${subject.unit}`, subject.name.span);
        }
      }
    }
  }
  return [...rules.values()];
}
