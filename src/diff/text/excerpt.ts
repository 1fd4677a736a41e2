// Shows where two texts differ, in few words.
import { mapBoth, type Both } from '../model';

const TOKEN = /\w+|[^]/g;
/** Texts up to this long are shown whole. */
const SHORT = 28;
const CONTEXT = 14;
const LONGEST_MIDDLE = 44;

export interface Excerpt {
  /** Equal for the same edit in different surroundings, as in the copies that an iterator makes. */
  readonly edit: string;
  readonly text: string;
}

export const cut = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 3)}...` : text;

const visible = (text: string): string => text.replaceAll('\t', '\\t').replaceAll('\n', '\\n') || '(none)';

/** As many tokens from the start as make some context. */
function leading(tokens: readonly string[]): string[] {
  let [count, length] = [0, 0];
  while (count < tokens.length && length < CONTEXT) length += tokens[count++].length;
  return tokens.slice(0, count);
}

export function excerptOf(texts: Both<string>, isWhole: boolean): Excerpt {
  const { old: before, new: after } = mapBoth(texts, (text) => text.match(TOKEN) ?? []);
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
    if (isShort || (isWhole && text.length <= 4 * SHORT)) return visible(text);
    const middle = middles[side];
    return visible(
      opening + (isWhole || middle.length <= LONGEST_MIDDLE ? middle + closing : cut(middle, LONGEST_MIDDLE)),
    );
  });
  return { edit: `${middles.old}\0${middles.new}`, text: `${shown.old} -> ${shown.new}` };
}
