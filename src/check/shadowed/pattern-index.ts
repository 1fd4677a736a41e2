// A discrimination tree over patterns, searched for generalizations (McCune, "Experiments with discrimination-tree
// indexing and path indexing for term retrieval"). A path spells a pattern in preorder and then its condition's parts.
import { isOperand } from '../../description/patterns/model';
import type { Predicates } from '../../description/predicates';
import { modeSize } from '../../rtl/modes';
import { childrenOf } from '../../rtl/query';
import { textAt, type Rtx } from '../../rtl/rtx';
import { codeFact, Implications } from './implication';

/** One node of a pattern. */
export interface Term {
  readonly rtx: Rtx;
  readonly key: string;
  /** The position after all that is within it. */
  readonly end: number;
}

interface Branch<Entry> {
  next?: Map<string, Branch<Entry>>;
  entries?: Entry[];
}

/** Patterns that differ only in their `match_dup`s share a leaf, which keeps no more than this many. */
const MAX_ENTRIES = 16;
const ANYTHING = '*VOID ';

const predicateOf = (rtx: Rtx): string => (rtx.code === 'match_scratch' ? 'scratch_operand' : textAt(rtx, 1).trim());
const isLeafOperand = ({ code }: Rtx): boolean => code === 'match_operand' || code === 'match_scratch';

/** An integer has no mode of its own, and passes for any that holds it. */
const modesHolding = (value: bigint): string[] =>
  ['QI', 'HI', 'SI', 'DI', 'TI'].filter((mode) => BigInt.asIntN(8 * modeSize(mode)!, value) === value);

function keyOf(rtx: Rtx, children: number): string {
  if (rtx.code === 'match_dup') return ANYTHING;
  if (isLeafOperand(rtx)) return `*${rtx.mode} ${predicateOf(rtx)}`;
  if (rtx.code === 'match_operator') return `${children}*${rtx.mode} ${predicateOf(rtx)}`;
  let key = `${rtx.code}:${rtx.mode} ${children}`;
  if (isOperand(rtx)) return `${key} ${predicateOf(rtx)}`;
  for (const field of rtx.fields) if (typeof field !== 'object') key += ` ${field}`;
  return key;
}

export function termsOf(pattern: Rtx): Term[] {
  const terms: Term[] = [];
  const add = (rtx: Rtx): void => {
    const children = childrenOf(rtx) as Rtx[];
    const term = { rtx, key: keyOf(rtx, children.length), end: 0 };
    terms.push(term);
    children.forEach(add);
    term.end = terms.length;
  };
  add(pattern);
  return terms;
}

export class PatternIndex<Entry> {
  private readonly root: Branch<Entry> = {};
  private readonly implications: Implications;
  private readonly special: ReadonlySet<string>;
  private readonly widerKeys = new Map<string, { whole: readonly string[]; operators: readonly string[] }>();

  constructor(private readonly predicates: Predicates) {
    this.implications = new Implications(predicates);
    this.special = new Set([...predicates.all()].filter(({ isSpecial }) => isSpecial).map(({ name }) => name));
  }

  add(terms: readonly Term[], conjuncts: readonly string[], entry: Entry): void {
    let branch = this.root;
    for (const key of [...terms.map((term) => term.key), ...conjuncts]) {
      const next = (branch.next ??= new Map<string, Branch<Entry>>());
      if (!next.has(key)) next.set(key, {});
      branch = next.get(key)!;
    }
    if ((branch.entries ??= []).length < MAX_ENTRIES) branch.entries.push(entry);
  }

  /** The entries that match all that these terms do, if their `match_dup`s allow, under a part of this condition. */
  generalizationsOf(terms: readonly Term[], conjuncts: readonly string[], meaning: (term: Term) => Term): Entry[] {
    const found: Entry[] = [];
    const pending: [Branch<Entry>, number][] = [[this.root, 0]];
    while (pending.length > 0) {
      const [{ next, entries }, position] = pending.pop()!;
      const follow = (key: string, to: number): void => void (next?.has(key) && pending.push([next.get(key)!, to]));
      if (position >= terms.length) {
        found.push(...(entries ?? []));
        for (let at = position - terms.length; next && at < conjuncts.length; at++)
          follow(conjuncts[at], terms.length + at + 1);
        continue;
      }
      const term = terms[position];
      const { whole, operators } = this.widerThan(meaning(term));
      for (const key of whole) follow(key, term.end);
      if (term.rtx.code === 'match_dup' || isLeafOperand(term.rtx)) continue;
      for (const key of operators) follow(key, position + 1);
    }
    return found;
  }

  /** The keys that take all that a node does: as one operand, or as the head of its operands. */
  private widerThan({ rtx, key }: Term): { whole: readonly string[]; operators: readonly string[] } {
    let keys = this.widerKeys.get(key);
    if (keys) return keys;
    const isWild = isOperand(rtx);
    const fact = isWild ? predicateOf(rtx) : codeFact(rtx.code);
    const modes = ['VOID', ...(rtx.code === 'const_int' ? modesHolding(rtx.fields[0] as bigint) : [rtx.mode])];
    const tests = [...this.implications.of(fact)].flatMap((name) => {
      // Without a mode, an ordinary predicate takes every mode. A special one may mean anything by it.
      const isOrdinary = this.predicates.has(name) && !this.special.has(name);
      return (isOrdinary || name === '' ? modes : [rtx.mode]).map((mode) => `*${mode} ${name}`);
    });
    const children = childrenOf(rtx).length;
    const operators = rtx.code === 'match_operator' || !rtx.code.startsWith('match_') ? tests : [];
    keys = {
      whole: [...new Set([ANYTHING, ...tests])],
      operators: [...new Set([key, ...operators.map((test) => `${children}${test}`)])],
    };
    this.widerKeys.set(key, keys);
    return keys;
  }
}
