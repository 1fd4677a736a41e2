import { checkTemplateQuotes } from './bare-quote';
import { checkChoicesAcrossAutomata } from './choice-across-automata';
import { checkDuplicateNames } from './duplicate-name';
import { checkOperandReferences } from './missing-operand';
import type { Subject } from './subject';
import { checkPredicatesDefined } from './undefined-predicate';
import { checkAttributesExpanded } from './unexpanded-attribute';
import { checkModeNames } from './unknown-mode';

/** Each warns of one thing that GCC's generators accept in silence. `generate` runs none of them. */
export const CHECKS: readonly ((subject: Subject) => void)[] = [
  checkOperandReferences,
  checkPredicatesDefined,
  checkAttributesExpanded,
  checkModeNames,
  checkTemplateQuotes,
  checkDuplicateNames,
  checkChoicesAcrossAutomata,
];
