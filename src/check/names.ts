import { closest, quote } from '../source/wording';

/** Every warning that `check` can give. docs/warnings.md has an entry for each, and a test holds the two together. */
export const WARNING_NAMES: readonly string[] = [
  // Patterns
  'missing-operand',
  'undefined-predicate',
  'unexpanded-attribute',
  'shadowed-pattern',
  'unset-operand',
  'unknown-subst',
  'missing-at-sign',
  'missing-field',
  'unknown-mode',
  'bare-quote',
  'duplicate-name',
  'borrowed-iterator',
  'assumed-memory-constraint',
  'predicate-operand-past-9',
  // Attributes
  'attribute-set-twice',
  'attribute-cycle',
  'alternative-not-a-number',
  // Unused definitions
  'unused-iterator',
  'unused-iterator-attribute',
  'unused-attribute',
  'unused-constant',
  // Pipelines
  'missing-reservation',
  'shadowed-reservation',
  'partly-shadowed-reservation',
  'unreached-reservation',
  'never-issues',
  'dead-alternative',
  'choice-across-automata',
  'ignored-order',
  'useless-bypass',
  'unused-unit',
  'misaligned-reservation',
  'tolerated-by-w',
  // Reading
  'brace-in-c-text',
  'missing-folder',
  'unknown-warning',
];

/** Nothing if there is a warning of that name. */
export function complaintAboutName(name: string): string | undefined {
  if (WARNING_NAMES.includes(name)) return undefined;
  const meant = closest(name, WARNING_NAMES) ?? WARNING_NAMES.find((known) => name.length > 2 && known.includes(name));
  return `no warning is named ${quote(name)}${meant ? `; did you mean ${quote(meant)}?` : ''}`;
}
