// Finds the names in a form, and tells from their places what they can be.
import type { List, Syntax, Text, Word } from '../../description/syntax/tree';
import { C_TEXT, CONSTRAINT_RUNS, FIELDS, type Field } from './fields';
import { ITERATORS, enumOwner, type Kind, type Mention } from './mention';

const REFERENCE = /<(?:(\w+):)?(\w+)>/g;
const NUMBER: readonly Kind[] = ['constant', 'int iterator'];
const MEMBERS: Readonly<Record<string, readonly Kind[]>> = {
  mode: ['mode iterator', 'mode'],
  code: ['code iterator', 'code'],
  int: NUMBER,
};
const GETTERS: readonly [prefix: string, kind: Kind][] = [
  ['get_attr_', 'attribute'],
  ['satisfies_constraint_', 'constraint'],
];

export function mentionsIn(lists: readonly List[]): Mention[] {
  const finder = new Finder();
  for (const list of lists) finder.form(list);
  return finder.found;
}

/** A string, which may stand in parentheses, or a block. */
export function textIn(item: Syntax | undefined): Text | undefined {
  const inner = item?.type === 'list' && !item.head ? item.items[0] : item;
  return inner?.type === 'string' || inner?.type === 'block' ? inner : undefined;
}

const contentOf = (item: Syntax | undefined): string => textIn(item)?.text.slice(1, -1) ?? '';

const elementsOf = (item: Syntax | undefined): readonly Syntax[] => (item?.type === 'vector' ? item.items : []);

class Finder {
  readonly found: Mention[] = [];

  form(list: List): void {
    if (!list.head) return;
    const { head, items } = list;
    this.word(head, ['directive']);
    const [, group, role] = /^define_(mode|code|int)_(iterator|attr)$/.exec(head.text) ?? [];
    if (group) {
      this.word(items[0], [role === 'attr' ? 'iterator attribute' : (`${group} iterator` as Kind)], true);
      this.entries(items[1], MEMBERS[group], false);
    } else if (head.text === 'define_constants') this.entries(items[0], ['constant'], true);
    else if (head.text === 'define_enum' || head.text === 'define_c_enum') {
      this.item(items[0], FIELDS.get(head.text)![0], undefined);
      if (head.text === 'define_c_enum') this.entries(items[1], ['constant'], true);
      else this.entries(items[1], ['value'], true, enumOwner(contentOf(items[0])));
    } else this.fields(list, undefined);
  }

  /** `[NAME (NAME DETAIL) …]` */
  private entries(vector: Syntax | undefined, kinds: readonly Kind[], isDefinition: boolean, owner?: string): void {
    for (const entry of elementsOf(vector)) {
      this.word(entry.type === 'list' ? entry.head : entry, kinds, isDefinition, owner);
      if (entry.type === 'list') for (const detail of entry.items) this.item(detail, undefined, undefined);
    }
  }

  /** `attribute` is the one whose value the surrounding expression gives. */
  private fields({ head, items }: List, attribute: string | undefined): void {
    const fields = FIELDS.get(head?.text ?? '') ?? [];
    const [first] = items;
    if (fields[0]?.kinds[0] === 'attribute') attribute = contentOf(first);
    else if (head?.text === 'set' && first?.type === 'list' && first.head?.text === 'attr')
      attribute = contentOf(first.items[0]);
    items.forEach((item, index) => this.item(item, fields[index], attribute));
  }

  private item(item: Syntax | undefined, field: Field | undefined, attribute: string | undefined): void {
    const text = textIn(item);
    if (text) this.text(text, field ?? C_TEXT, attribute);
    else if (item?.type === 'list') {
      this.word(item.head, MEMBERS.code);
      this.word(item.mode, MEMBERS.mode);
      this.fields(item, attribute);
    } else if (item?.type === 'vector') for (const element of item.items) this.item(element, undefined, attribute);
    else this.word(item, NUMBER);
  }

  private word(word: Syntax | Word | undefined, kinds: readonly Kind[], isDefinition = false, owner?: string): void {
    if (word?.type !== 'word' || /^[-+]?\d+$/.test(word.text)) return;
    if (word.text.includes('<')) this.references(word.text, word.start);
    else this.add(word.text, word.start, kinds, isDefinition, owner);
  }

  private text({ text, start, type }: Text, field: Field, attribute: string | undefined): void {
    this.references(text, start);
    if (type === 'block' && text.startsWith('{@')) this.table(text, start);
    const { names, kinds, isDefinition = false } = field;
    for (const { 0: name, index } of text.slice(1, -1).matchAll(names)) {
      const at = start + 1 + index;
      const getter = field === C_TEXT && GETTERS.find(([prefix]) => name.startsWith(prefix));
      if (getter) this.add(name.slice(getter[0].length), at + getter[0].length, [getter[1]]);
      else if (isDefinition || !/<\w[\w:]*>/.test(name))
        this.add(name, at, kinds, isDefinition, kinds[0] === 'value' ? attribute : undefined);
    }
  }

  private references(text: string, start: number): void {
    if (!text.includes('<')) return;
    for (const { 0: whole, 1: iterator, 2: name, index } of text.matchAll(REFERENCE)) {
      const at = start + index + whole.length - 1 - name.length;
      if (iterator) this.add(iterator, start + index + 1, ITERATORS);
      this.add(name, at, ['iterator attribute', 'int iterator']);
    }
  }

  /** The compact form of alternatives: a heading `[cons: …; attrs: …]`, and then a row of cells for each. */
  private table(text: string, start: number): void {
    let attributes: string[] | undefined;
    let hasConstraints = false;
    for (const { 0: whole, 1: row, index } of text.matchAll(/^(?:\{@)?[ \t]*\[([^\]\n]*)/gm)) {
      const at = start + index + whole.length - row.length;
      const split = hasConstraints ? `${row};`.indexOf(';') : -1;
      if (attributes) {
        for (const run of row.slice(0, Math.max(split, 0)).matchAll(CONSTRAINT_RUNS))
          if (!/^<\w/.test(run[0])) this.add(run[0], at + run.index, ['constraint']);
        [...row.slice(split + 1).matchAll(/[^\s,]+/g)].forEach((cell, column) =>
          this.add(cell[0], at + split + 1 + cell.index, ['value'], false, attributes![column]),
        );
      } else {
        hasConstraints = row.includes('cons:');
        const from = `${row}attrs:`.indexOf('attrs:') + 'attrs:'.length;
        const names = [...row.slice(from).matchAll(/\w+/g)];
        for (const name of names) this.add(name[0], at + from + name.index, ['attribute']);
        attributes = names.map(([name]) => name);
      }
    }
  }

  private add(name: string, start: number, kinds: readonly Kind[], isDefinition = false, owner?: string): void {
    this.found.push({ name, start, end: start + name.length, kinds, isDefinition, owner });
  }
}
