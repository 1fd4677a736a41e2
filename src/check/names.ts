import { closest, quote } from '../source/wording';

/** Every warning that `check` can give. docs/warnings.md has an entry for each, and a test holds the two together. */
export const WARNING_NAMES: readonly string[] = [
  // Patterns
  'missing-operand',
  'undefined-predicate',
  'unexpanded-attribute',
  'missing-field',
  'unknown-mode',
  'bare-quote',
  'duplicate-name',
  'borrowed-iterator',
  'assumed-memory-constraint',
  'predicate-operand-past-9',
  // Attributes
  'alternative-not-a-number',
  // Pipelines
  'choice-across-automata',
  'misaligned-reservation',
  'tolerated-by-w',
  // Reading
  'brace-in-c-text',
  'unknown-warning',
];

/** Nothing if there is a warning of that name. */
export function complaintAboutName(name: string): string | undefined {
  if (WARNING_NAMES.includes(name)) return undefined;
  const meant = closest(name, WARNING_NAMES) ?? WARNING_NAMES.find((known) => name.length > 2 && known.includes(name));
  return `no warning is named ${quote(name)}${meant ? `; did you mean ${quote(meant)}?` : ''}`;
}
