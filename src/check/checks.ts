import type { Diagnostic } from '../source/diagnostic';
import { checkAttributeCycles } from './attribute-cycle';
import { checkAttributesSetOnce } from './attribute-set-twice';
import { checkTemplateQuotes } from './bare-quote';
import { checkDuplicateNames } from './duplicate-name';
import { checkAtSigns } from './missing-at-sign';
import { checkIncludeFolders } from './missing-folder';
import { checkOperandReferences } from './missing-operand';
import { PIPELINE_CHECKS } from './pipeline/checks';
import { checkPatternsReached } from './shadowed/shadowed-pattern';
import type { Subject } from './subject';
import { readSuppressions } from './suppression';
import { checkPredicatesDefined } from './undefined-predicate';
import { checkAttributesExpanded } from './unexpanded-attribute';
import { checkModeNames } from './unknown-mode';
import { checkSubstsDefined } from './unknown-subst';
import { checkOperandsSet } from './unset-operand';
import { checkAttributesUsed } from './unused/attributes';
import { checkConstantsUsed } from './unused/constants';
import { checkIteratorAttributesUsed } from './unused/iterator-attributes';
import { checkIteratorsUsed } from './unused/iterators';

/** Each warns of one thing that GCC's generators accept in silence. `generate` runs none of them. */
const CHECKS: readonly ((subject: Subject) => void)[] = [
  checkOperandReferences,
  checkPredicatesDefined,
  checkAttributesExpanded,
  checkModeNames,
  checkTemplateQuotes,
  checkAtSigns,
  checkDuplicateNames,
  checkPatternsReached,
  checkOperandsSet,
  checkSubstsDefined,
  checkAttributesSetOnce,
  checkAttributeCycles,
  checkIteratorsUsed,
  checkIteratorAttributesUsed,
  checkAttributesUsed,
  checkConstantsUsed,
  checkIncludeFolders,
  ...PIPELINE_CHECKS,
];

/** Runs every check, and gives all that the subject's reporter then holds, but for the warnings that are turned off. */
export function runChecks(subject: Subject, disabled: readonly string[] = []): Diagnostic[] {
  for (const check of CHECKS) check(subject);
  const isSuppressed = readSuppressions(subject.description.files, subject.reporter);
  return subject.reporter.finish((name, span) => disabled.includes(name) || isSuppressed(name, span));
}
