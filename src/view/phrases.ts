// The words for the cause of a stall, the same in the terminal and on the page.
import type { Dependence } from '../schedule/result';
import { printable } from '../source/diagnostic';
import type { Units } from '../target/target';
import type { Cause } from './explain';
import type { Blocker } from './occupancy';

/** An insn as a timeline names it. */
export interface Tagged {
  /** Its place in the order of issue, and that place in letters. */
  readonly rank: number;
  readonly tag: string;
  readonly text: string;
}

/** Text in which insns are mentioned. */
export type Phrase = readonly (string | Tagged)[];

/** In brief, an insn goes by its tag alone. */
export const wordsOf = (part: Phrase[number]): string => (typeof part === 'string' ? part : part.tag);

/** A user's text on one line, without what could drive a terminal or reorder what it shows. */
export const plain = (text: string): string =>
  printable(text)
    .replace(/[\s\p{Bidi_Control}]+/gu, ' ')
    .trim();

/** A to Z, then AA, AB, …: letters, since the numbers in a timeline are cycles. */
export const tagOf = (rank: number): string =>
  (rank < 26 ? '' : tagOf(Math.floor(rank / 26) - 1)) + String.fromCharCode(65 + (rank % 26));

export const listed = <Item>(items: readonly Item[], last = 'and'): (Item | string)[] =>
  items.flatMap((item, index) => (index === 0 ? [item] : [index === items.length - 1 ? ` ${last} ` : ', ', item]));

/** Follows the name of the insn that stalls. `insnAt` takes an index in the run. */
export function phraseOf(cause: Cause, units: Units, insnAt: (index: number) => Tagged): Phrase {
  switch (cause.kind) {
    case 'dependence':
      return dependencePhrase(cause.dependence, insnAt(cause.dependence.from));
    case 'units':
    case 'slots':
      return unitPhrase(cause.blockers, units, insnAt);
    case 'placement':
      return ['is ready, but is placed later'];
  }
}

function dependencePhrase({ kind, through, latency }: Dependence, from: Tagged): Phrase {
  const what = plain(through);
  const isMemory = through === 'memory';
  const delay = `, latency ${latency}`;
  switch (kind) {
    case 'true':
      return [isMemory ? 'waits for memory written by ' : `waits for ${what} from `, from, delay];
    case 'anti':
      return [`waits to overwrite ${what}, read by `, from, delay];
    case 'output':
      return [`waits to overwrite ${what}, written by `, from, delay];
    case 'order':
      return ['must follow ', from, ` (${what})`, delay];
  }
}

function unitPhrase(blockers: readonly Blocker[], { units }: Units, insnAt: (index: number) => Tagged): Phrase {
  const names = (some: readonly number[], last?: string): string =>
    listed(
      [...new Set(some)].map((unit) => plain(units[unit].name)),
      last,
    ).join('');
  const heldBy = (holders: readonly number[]): Phrase =>
    holders.length === 0 ? [] : [', held by ', ...listed([...new Set(holders.map(insnAt))])];

  const busy = blockers.filter(({ kind }) => kind === 'busy');
  const clauses = blockers.flatMap(({ kind, unit, units: others, holders }): Phrase[] => {
    if (kind === 'absence') return [[`may not use ${names([unit])} beside ${names(others)}`, ...heldBy(holders)]];
    return kind === 'presence' ? [[`may use ${names([unit])} only beside ${names(others)}`]] : [];
  });
  if (busy.length > 0) {
    const wanted = busy.map(({ unit }) => unit);
    clauses.unshift([`waits for ${names(wanted, 'or')}`, ...heldBy(busy.flatMap(({ holders }) => holders))]);
  }
  return clauses.flatMap((clause, index) => (index === 0 ? clause : ['; ', ...clause]));
}
