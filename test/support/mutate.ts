// Seeded changes to a text that know of tokens, lines and brackets, but of no language. One character is one byte.
import { damage } from './damage';
import type { Dice } from './dice';

export const tokensOf = (text: string): string[] => text.match(/\s+|\w+|[^]/g) ?? [];
export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** Repeats stop near this. */
const MAX_BYTES = 100_000;
const REPEATS = [2, 2, 3, 3, 5, 9, 17, 33, 41, 65, 130, 257, 490, 1100, 5000, 50_000];

const NUMBERS = [
  ...'0 1 2 -1 -0 00 08 0x 0b2 1.5 1e9 1e999 31 32 40 63 64 65 255 256 9999 10000 65536 1000000 100000000'.split(' '),
  ...[31n, 32n, 53n, 63n, 64n, 128n].flatMap((bits) =>
    [(1n << bits) - 1n, 1n << bits, -(1n << bits), -(1n << bits) - 1n].map(String),
  ),
  '0xffffffffffffffff',
  '9'.repeat(400),
];
const NAMES = [
  ...'constructor __proto__ prototype toString valueOf hasOwnProperty length then undefined null NaN'.split(' '),
  ...'class default nothing nil x'.split(' '),
  'n'.repeat(3000),
];
const ODDITIES = [
  ...'\0\r\t\f\n\x1a\x1b\x7f\x80\xa0\xff\\"\'`#%*;:,.@<>{}[]()|+-!?=$/',
  ...['\xef\xbb\xbf', '\xe2\x80\xa8', '\xc3\xa9', '\xc4\xb0', '\xf0\x9f\x98\x80', '\xed\xa0\x80', '\\\n', '/*', '*/'],
  ...['${x}', '$&', '</script>', '""', '()', '[]', '{}', '\\x', '\\777'],
];

type Range = readonly [start: number, end: number];

/** The stretches in matching brackets or double quotes, inner before outer. */
function groupsOf(text: string): Range[] {
  const groups: Range[] = [];
  const open: number[] = [];
  for (const { 0: sign, index } of text.matchAll(/[([{}\])]/g)) {
    if ('([{'.includes(sign)) open.push(index);
    else if (open.length > 0) groups.push([open.pop()!, index + 1]);
  }
  return [...groups, ...rangesOf(text, /"[^"]*"/g)];
}

const rangesOf = (text: string, pattern: RegExp): Range[] =>
  Array.from(text.matchAll(pattern), ({ 0: found, index }) => [index, index + found.length]);

const KINDS = {
  number: (text: string) => rangesOf(text, /\b\d\w*/g),
  name: (text: string) => rangesOf(text, /[A-Za-z_]\w*/g),
  sign: (text: string) => rangesOf(text, /[-+*/%&|^~!<>=?:,;]+/g),
  token: (text: string) => rangesOf(text, /\s+|\w+|[^]/g),
  phrase: (text: string) => rangesOf(text, /[^\w\n]*\w+/g),
  line: (text: string) => rangesOf(text, /[^\n]*\n/g),
  group: groupsOf,
};
type Kind = keyof typeof KINDS;

class Mutator {
  constructor(
    public text: string,
    private readonly others: readonly string[],
    private readonly dice: Dice,
  ) {}

  /** Most keep the text well formed, so that it gets past the parser. */
  readonly mutations: readonly (() => void)[] = [
    () => this.change('number', () => this.dice.pick(NUMBERS)),
    () => this.change('number', () => this.dice.pick(NUMBERS)),
    () => this.change('number', () => String(this.dice.integer())),
    () => this.change('number', () => String(this.dice.below(9))),
    () => this.change('name', () => this.dice.pick(NAMES)),
    () => this.change('name', () => this.borrow('name')),
    () => this.change('name', () => this.borrow('name')),
    () => this.change('sign', () => this.borrow('sign')),
    () => this.change('group', (old) => this.borrow('group', old[0])),
    () => this.change('group', (old) => this.borrow('group', old[0])),
    () => this.change('group', (old) => this.dice.pick([old[0] + old.at(-1), old.slice(1, -1), old + old])),
    () => this.change('line', (old) => this.borrow('line') + old),
    () => this.change(this.dice.pick(['token', 'phrase', 'line', 'group']), () => ''),
    () => this.change('token', (old) => this.dice.pick(ODDITIES) + (this.dice.oneIn(2) ? old : '')),
    () => this.change('token', () => this.borrow('token')),
    () => this.change(this.dice.pick(['token', 'phrase', 'line', 'group']), (old) => this.repeat(old)),
    () => this.rename(),
    () => this.rename(),
    () => this.nest(),
    () => this.change('line', (old) => this.chain(old)),
    () => this.spoil(),
  ];

  private change(kind: Kind, replace: (old: string) => string): void {
    const [start, end] = this.dice.pick(KINDS[kind](this.text)) ?? [];
    if (start !== undefined)
      this.text = this.text.slice(0, start) + replace(this.text.slice(start, end)) + this.text.slice(end);
  }

  /** A piece of this text or of another sample. */
  private borrow(kind: Kind, first?: string): string {
    const source = this.dice.oneIn(2) ? this.text : this.dice.pick(this.others);
    const range = this.dice.pick(KINDS[kind](source).filter(([start]) => !first || source[start] === first));
    return range ? source.slice(...range) : '';
  }

  private times(bytes: number): number {
    return Math.max(Math.min(this.dice.pick(REPEATS), Math.floor((MAX_BYTES - this.text.length) / bytes)), 1);
  }

  /** Often with a name that differs in each copy, so that the copies do not clash. */
  private repeat(piece: string): string {
    const name = this.dice.oneIn(2) ? this.dice.pick(KINDS.name(piece)) : undefined;
    const copy = (index: number) => (name && index ? piece.slice(0, name[1]) + index + piece.slice(name[1]) : piece);
    return Array.from({ length: this.times(piece.length + 4) }, (_, index) => copy(index)).join('');
  }

  /** Makes many definitions of one, each in terms of the one before it. */
  private chain(line: string): string {
    const names = [...new Set(line.match(/[A-Za-z_]\w*/g))];
    const [defined, used] = [this.dice.pick(names.slice(0, 2)), this.dice.pick(names.slice(1))];
    const last = this.times(line.length + 8) - 1;
    const nameOf = (index: number) => (index < 0 ? used : index === last ? defined : `${defined}${index}`);
    const link = (index: number) =>
      line.replace(/\w+/g, (word) => (word === defined ? nameOf(index) : word === used ? nameOf(index - 1) : word));
    return Array.from({ length: last + 1 }, (_, index) => link(index)).join('');
  }

  private rename(): void {
    const range = this.dice.pick(KINDS.name(this.text));
    if (!range) return;
    const name = this.dice.oneIn(4) ? this.borrow('name') : this.dice.pick(NAMES);
    const old = this.text.slice(...range);
    const uses = tokensOf(this.text).filter((token) => token === old).length;
    if (this.text.length + uses * (name.length - old.length) < MAX_BYTES)
      this.text = this.text.replace(/\w+/g, (word) => (word === old ? name : word));
  }

  /** Repeats what a group has around one of its parts. */
  private nest(): void {
    this.change('group', (outer) => {
      const parts = [...groupsOf(outer), ...KINDS.name(outer)].filter(([start]) => start > 0);
      const [start, end] = (!this.dice.oneIn(4) && this.dice.pick(parts)) || [1, outer.length - 1];
      const times = this.times(outer.length - (end - start));
      return outer.slice(0, start).repeat(times) + outer.slice(start, end) + outer.slice(end).repeat(times);
    });
  }

  private spoil(): void {
    const bytes = Buffer.from(this.text, 'latin1');
    const spoiled = this.dice.oneIn(4) ? Buffer.from(`\ufeff${this.text}`, 'utf16le') : damage(bytes, this.dice);
    this.text = spoiled.toString('latin1');
  }
}

/** `others` are samples of the same language, from which pieces are spliced in. */
export function mutate(text: string, others: readonly string[], dice: Dice): string {
  const mutator = new Mutator(text, others, dice);
  for (let left = dice.pick([1, 1, 1, 2, 2, 3, 5]); left > 0; left--) dice.pick(mutator.mutations)();
  return mutator.text;
}
