// Finds the end of a block in braces.

/** No C holds a line that starts a definition, so a search for a missing brace stops there. */
const COUNTED = /[{}]|\\[^]|\n\(define_/g;
const COUNTED_IN_C = /[{}]|\\[^]|\n\(define_|"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\.+?)'|\/\*[^]*?\*\/|\/\/.*/g;
const MAY_FOLLOW_BLOCK = /[ \t\f]*(?:[\n)[{]|;;|"[^\n"]*"|$)/y;

interface BlockEnd {
  readonly end: number;
  /** False if GCC would end the block elsewhere. */
  readonly asInGcc: boolean;
}

/**
 * GCC counts every brace, even in a C string or comment, and whatever it accepts must read the same here. Only where
 * that gives no sensible end are C's strings, characters and comments skipped.
 */
export function findBlockEnd(text: string, start: number): BlockEnd | undefined {
  const counted = balance(text, start, COUNTED);
  MAY_FOLLOW_BLOCK.lastIndex = counted ?? 0;
  if (counted !== undefined && MAY_FOLLOW_BLOCK.test(text)) return { end: counted, asInGcc: true };
  const end = balance(text, start, COUNTED_IN_C) ?? counted;
  return end === undefined ? undefined : { end, asInGcc: end === counted };
}

function balance(text: string, start: number, pieces: RegExp): number | undefined {
  pieces.lastIndex = start;
  let depth = 0;
  for (let match = pieces.exec(text); match && match[0][0] !== '\n'; match = pieces.exec(text)) {
    if (match[0] === '{') depth++;
    else if (match[0] === '}' && --depth === 0) return pieces.lastIndex;
  }
  return undefined;
}
