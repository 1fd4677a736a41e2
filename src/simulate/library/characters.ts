// <ctype.h> in the C locale: its functions, and the tables that the macros of glibc's header index.
import { int, word, type Functions, type LibraryFunction } from './call';
import type { Runtime } from './runtime';

/** The bits are those that the header gives a little-endian machine. */
const CLASSES: readonly (readonly [name: string, bit: number, members: RegExp])[] = [
  ['upper', 0x100, /[A-Z]/],
  ['lower', 0x200, /[a-z]/],
  ['alpha', 0x400, /[A-Za-z]/],
  ['digit', 0x800, /\d/],
  ['xdigit', 0x1000, /[\dA-Fa-f]/],
  ['space', 0x2000, /[ \t-\r]/],
  ['print', 0x4000, /[ -~]/],
  ['graph', 0x8000, /[!-~]/],
  ['blank', 0x1, /[ \t]/],
  ['cntrl', 0x2, /[^ -~]/],
  ['punct', 0x4, /[!-/:-@[-`{-~]/],
  ['alnum', 0x8, /[\dA-Za-z]/],
];
/** A table takes any `char`, signed or not, and `EOF`. */
const [LEAST, GREATEST] = [-128, 255];

const isIn = (members: RegExp, code: number): boolean =>
  code >= 0 && code < 128 && members.test(String.fromCharCode(code));
const classesOf = (code: number): number =>
  CLASSES.reduce((bits, [, bit, members]) => (isIn(members, code) ? bits | bit : bits), 0);
const asUnsigned = (code: number): number => (code >= LEAST && code < -1 ? code & 0xff : code);
const toLower = (code: number): number => (isIn(/[A-Z]/, code) ? code + 0x20 : asUnsigned(code));
const toUpper = (code: number): number => (isIn(/[a-z]/, code) ? code - 0x20 : asUnsigned(code));

export function characterFunctions(runtime: Runtime): Functions {
  const table =
    (name: string, size: number, entryOf: (code: number) => number): LibraryFunction =>
    () => {
      const first = runtime.object(name, (GREATEST - LEAST + 1) * size, ({ start }) => {
        for (let code = LEAST; code <= GREATEST; code++)
          runtime.memory.store(start + (code - LEAST) * size, size, BigInt(entryOf(code)));
      });
      return word(runtime.pointerTo(`the pointer to ${name}`, first - LEAST * size));
    };
  const tests = CLASSES.map(([name, bit, members]): [string, LibraryFunction] => [
    `is${name}`,
    (call) => int(isIn(members, call.int()) ? bit : 0),
  ]);
  return {
    ...Object.fromEntries(tests),
    isascii: (call) => int((call.int() & ~0x7f) === 0),
    tolower: (call) => int(toLower(call.int())),
    toupper: (call) => int(toUpper(call.int())),
    __ctype_b_loc: table('the table of character classes', 2, classesOf),
    __ctype_tolower_loc: table("the table of 'tolower'", 4, toLower),
    __ctype_toupper_loc: table("the table of 'toupper'", 4, toUpper),
  };
}
