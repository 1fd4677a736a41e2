// Shows where two texts differ, in few words.
import { mapBoth, type Both, type FieldChange } from '../model';
import { sketchOf } from '../printer';

const TOKEN = /\w+|[^]/g;
/** Texts up to this long are shown whole. */
const SHORT = 28;
const CONTEXT = 14;
/** What fits on a line after a field's name. */
const LONGEST = 54;

interface Excerpt {
  /** Equal for the same edit in different surroundings. */
  readonly edit: string;
  readonly text: string;
}

const cut = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length - 3)}...` : text);

const visible = (text: string): string => text.replaceAll('\t', '\\t').replaceAll('\n', '\\n') || '(none)';

/** As many tokens from the start as make some context. */
function leading(tokens: readonly string[]): string[] {
  let [count, length] = [0, 0];
  while (count < tokens.length && length < CONTEXT) length += tokens[count++].length;
  return tokens.slice(0, count);
}

/** With `isWhole`, all that lies between the first difference and the last is shown. */
export function excerptOf(texts: Both<string>, isWhole: boolean): Excerpt {
  const { old: before, new: after } = mapBoth(texts, (text): string[] => text.match(TOKEN) ?? []);
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  const middles = mapBoth({ old: before, new: after }, (tokens) => tokens.slice(start, tokens.length - end).join(''));

  const left = leading(before.slice(0, start).reverse()).reverse();
  const right = leading(before.slice(before.length - end));
  const opening = left.length < start ? `...${left.join('').trimStart()}` : left.join('');
  const closing = right.length < end ? `${right.join('').trimEnd()}...` : right.join('');
  const isShort = Math.max(texts.old.length, texts.new.length) <= SHORT;
  const shown = mapBoth(texts, (text, side) => {
    const part = visible(isShort ? text : opening + middles[side] + closing);
    return isWhole ? part : cut(part, Math.max(LONGEST, opening.length + CONTEXT));
  });
  return { edit: `${middles.old}\0${middles.new}`, text: `${shown.old} -> ${shown.new}` };
}

/** What came into an attribute's list of values and what left it. */
function valuesExcerpt(change: FieldChange, list: (names: readonly string[]) => string): Excerpt {
  const values = mapBoth(change, (text) => new Set(text.split(', ').filter(Boolean)));
  const only = (side: Set<string>, other: Set<string>, sign: string): string[] => {
    const own = [...side].filter((value) => !other.has(value));
    return own.length > 0 ? [`${sign} ${list(own)}`] : [];
  };
  const text = [...only(values.new, values.old, '+'), ...only(values.old, values.new, '-')].join('; ') || 'reordered';
  return { edit: text, text };
}

export function fieldExcerpt(
  change: FieldChange,
  isWhole: boolean,
  list: (names: readonly string[]) => string,
): Excerpt {
  if (change.field === 'values') return valuesExcerpt(change, list);
  if (isWhole || (change.field !== 'pattern' && change.field !== 'replacement')) return excerptOf(change, isWhole);
  const sketches = mapBoth(change, sketchOf);
  return excerptOf(sketches.old === sketches.new ? change : sketches, false);
}
