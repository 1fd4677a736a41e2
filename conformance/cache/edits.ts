// Seeded edits of any description, of the kinds that a cache could get wrong. Some of them make it faulty.
import type { Dice } from '../../test/support/dice';

/** The text of each file, by its path. */
export type Files = ReadonlyMap<string, string>;

const RESERVATION = /^\(define_insn_reservation\s+"([\w.-]+)"\s+(\d+)(\s+\([^]*?\)\s+)"([^"]+)"\s*\)/gm;
const FORM_START = /^(?=\(define_)/gm;

/** Replaces one match in one of the files. */
function replaceOne(files: Files, dice: Dice, pattern: RegExp, replace: (...groups: string[]) => string): Files {
  const found = [...files].flatMap(([path, text]) => [...text.matchAll(pattern)].map((match) => ({ path, match })));
  if (found.length === 0) return files;
  const { path, match } = dice.pick(found);
  const { input, index } = match;
  return new Map(files).set(path, input.slice(0, index) + replace(...match) + input.slice(index + match[0].length));
}

const reservation = (name: string, latency: string | number, test: string, units: string) =>
  `(define_insn_reservation "${name}" ${latency}${test}"${units}")`;

export const EDITS: Record<string, (files: Files, dice: Dice) => Files> = {
  latency: (files, dice) =>
    replaceOne(files, dice, RESERVATION, (_, name, latency, test, units) =>
      reservation(name, Number(latency) + 1, test, units),
    ),
  units: (files, dice) =>
    replaceOne(files, dice, RESERVATION, (_, name, latency, test, units) =>
      reservation(name, latency, test, `nothing, ${units}`),
    ),
  'new reservation': (files, dice) =>
    replaceOne(
      files,
      dice,
      RESERVATION,
      (all, _, latency, test, units) =>
        `${reservation(`added${dice.below(1e9)}`, latency, test, dice.pick([units, 'nothing']))}\n${all}`,
    ),
  'removed reservation': (files, dice) => replaceOne(files, dice, RESERVATION, () => ''),
  'unknown attribute value': (files, dice) =>
    replaceOne(files, dice, RESERVATION, (_, name, latency, __, units) =>
      reservation(name, latency, ' (eq_attr "type" "no_such_type") ', units),
    ),
  'unknown unit': (files, dice) =>
    replaceOne(files, dice, RESERVATION, (_, name, latency, test) => reservation(name, latency, test, 'no_such_unit')),
  'moved lines': (files, dice) => replaceOne(files, dice, FORM_START, () => ';; A comment.\n\n'),
  'insn without a name': (files, dice) =>
    replaceOne(files, dice, FORM_START, () => `(define_insn "" [(const_int ${dice.below(99)})] "" "op")\n`),
  'renamed insn': (files, dice) => replaceOne(files, dice, /^\(define_insn "\*/gm, (all) => `${all}other_`),
  'new constant': (files, dice) =>
    replaceOne(files, dice, FORM_START, () => `(define_constants [(ADDED_${dice.below(1e9)} 1)])\n`),
  'open bracket': (files, dice) => replaceOne(files, dice, /^\(define_\w+/gm, (all) => `${all} [`),
  'missing include': (files, dice) => replaceOne(files, dice, /^\(include "/gm, (all) => `${all}missing-`),
};
