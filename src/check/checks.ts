import type { Diagnostic } from '../source/diagnostic';
import { checkTemplateQuotes } from './bare-quote';
import { checkChoicesAcrossAutomata } from './choice-across-automata';
import { checkDuplicateNames } from './duplicate-name';
import { checkOperandReferences } from './missing-operand';
import type { Subject } from './subject';
import { readSuppressions } from './suppression';
import { checkPredicatesDefined } from './undefined-predicate';
import { checkAttributesExpanded } from './unexpanded-attribute';
import { checkModeNames } from './unknown-mode';

/** Each warns of one thing that GCC's generators accept in silence. `generate` runs none of them. */
const CHECKS: readonly ((subject: Subject) => void)[] = [
  checkOperandReferences,
  checkPredicatesDefined,
  checkAttributesExpanded,
  checkModeNames,
  checkTemplateQuotes,
  checkDuplicateNames,
  checkChoicesAcrossAutomata,
];

/** Runs every check, and gives all that the subject's reporter then holds, but for the warnings that are turned off. */
export function runChecks(subject: Subject, disabled: readonly string[] = []): Diagnostic[] {
  for (const check of CHECKS) check(subject);
  const isSuppressed = readSuppressions(subject.description.files, subject.reporter);
  return subject.reporter.finish((name, span) => disabled.includes(name) || isSuppressed(name, span));
}
