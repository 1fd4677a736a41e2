// Zeller's delta debugging, by lines and then by tokens.
import { linesOf, tokensOf } from '../../test/support/mutate';

/** Gives the smallest text found that still `fails`, before `mayGoOn` says no. */
export async function shrink(
  text: string,
  fails: (text: string) => Promise<boolean>,
  mayGoOn: () => boolean,
): Promise<string> {
  for (const split of [linesOf, tokensOf]) {
    let parts = split(text);
    for (let size = parts.length >> 1; size >= 1; size >>= 1) {
      for (let at = 0; at < parts.length && mayGoOn();) {
        const fewer = parts.toSpliced(at, size);
        if (await fails(fewer.join(''))) parts = fewer;
        else at += size;
      }
    }
    text = parts.join('');
  }
  return text;
}
