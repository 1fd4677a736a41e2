// define_mode_iterator, define_code_attr and their kin.
import { addTo } from '../../common/collections';
import { CODES } from '../../rtl/codes';
import { intern } from '../../rtl/memo';
import { Fault, type Reporter } from '../../source/reporter';
import { formatNumber, quote } from '../../source/wording';
import { bothConditions } from '../conditions';
import { LIMITS } from '../limits';
import { asPair, asText, asVector, asWord, expectAtMost, valueOf } from '../syntax/shapes';
import type { List, Word } from '../syntax/tree';
import { readCode, readInteger, readMode } from './literals';
import { isBuiltInAttribute, type Definitions, type Group, type Scope } from './scope';

interface Entry {
  readonly word: Word;
  readonly value: string;
  /** The condition that the value has in the iterator it was taken from. */
  readonly inherited: string;
  readonly text: string;
}

/** Reads `[VALUE (VALUE "text") …]`, where a value may be an earlier iterator that stands for all of its own. */
function readEntries(form: List, group: Group, scope: Scope, reporter: Reporter): Entry[] {
  expectAtMost(form, 2);
  const items = asVector(form.items[1], form);
  if (items.length === 0) throw new Fault(form.items[1], 'this needs at least one value');
  const entries: Entry[] = [];
  for (const item of items) {
    const pair = item.type === 'word' ? undefined : asPair(item, 'a value, or a pair (VALUE "text")');
    const word = pair ? pair[0] : (item as Word);
    const text = pair ? valueOf(asText(pair[1], item)) : '';
    const name = scope.resolve(word);
    const nested = scope.iterator(group, name);
    const added = nested?.values.length ?? 1;
    if (entries.length + added > LIMITS.iteratorCopies)
      throw new Fault(word, `this brings the values past the limit of ${formatNumber(LIMITS.iteratorCopies)}`);
    if (scope.definitions.valueCount + added > LIMITS.totalValues)
      throw new Fault(
        word,
        `this brings the values of all iterators past the limit of ${formatNumber(LIMITS.totalValues)}`,
      );
    scope.definitions.valueCount += added;
    if (nested) {
      for (const { value, condition } of nested.values) entries.push({ word, value, inherited: condition, text });
    } else {
      const value = readValue(name, word, group, scope, reporter);
      if (value !== undefined) entries.push({ word, value, inherited: '', text });
    }
  }
  return entries;
}

function readValue(name: string, word: Word, group: Group, scope: Scope, reporter: Reporter): string | undefined {
  if (group === 'int') return readInteger(name, word, scope, reporter)?.toString();
  if (group === 'mode') return readMode(name, word, reporter);
  return readCode(name, word, scope, reporter) === undefined ? undefined : name;
}

export function defineIterator(form: List, group: Group, definitions: Definitions, reporter: Reporter): void {
  const scope = definitions.now();
  const word = asWord(form.items[0], form);
  const name = scope.resolve(word);
  const first = scope.iterator(group, name);
  if (first) return reporter.redefinition(`${group} iterator`, name, word, first.span);

  const entries = readEntries(form, group, scope, reporter);
  if (entries.length === 0) return reporter.loseNames([name]);
  if (group === 'code') {
    const odd = entries.find(({ value }) => CODES.get(value)!.format !== CODES.get(entries[0].value)!.format);
    if (odd) {
      const codes = `${quote(entries[0].value)} and ${quote(odd.value)}`;
      throw new Fault(odd.word, `code iterator ${quote(name)} mixes ${codes}, which take different fields`);
    }
  }
  const values = entries.map(({ value, inherited, text }) => ({
    value: group === 'int' ? value : intern(value),
    condition: bothConditions(inherited, text),
  }));
  definitions.iterators[group].set(name, { name, span: word, time: definitions.tick(), group, values });
}

export function defineIteratorAttribute(form: List, group: Group, definitions: Definitions, reporter: Reporter): void {
  const scope = definitions.now();
  const word = asWord(form.items[0], form);
  const name = scope.resolve(word);
  if (isBuiltInAttribute(group, name)) throw new Fault(word, `${group} attribute ${quote(name)} is built in`);
  const first = scope.attribute(group, name);
  if (first) return reporter.redefinition(`${group} attribute`, name, word, first.span);

  const texts = new Map<string, string[]>();
  for (const { value, text } of readEntries(form, group, scope, reporter)) {
    // Every copy of a form looks through these, and nested iterators can list a value thousands of times.
    if (texts.get(value)?.at(-1) !== text) addTo(texts, value, text);
  }
  definitions.attributes[group].set(name, { name, span: word, time: definitions.tick(), texts, owner: undefined });
}

/** The first attribute of a subst also makes its iterator, whose values are `no` and `yes`. */
export function defineSubstAttribute(form: List, definitions: Definitions, reporter: Reporter): void {
  expectAtMost(form, 4);
  const fields = [0, 1, 2, 3].map((index) => asText(form.items[index], form));
  const [name, owner, without, within] = fields.map(valueOf);
  const first = definitions.attributes.subst.get(name);
  if (first) return reporter.redefinition('subst attribute', name, fields[0], first.span);

  if (!definitions.iterators.subst.has(owner)) {
    const values = ['no', 'yes'].map((value) => ({ value, condition: '' }));
    definitions.iterators.subst.set(owner, {
      name: owner,
      span: fields[1],
      time: definitions.tick(),
      group: 'subst',
      values,
    });
  }
  const texts = new Map([
    ['no', [without]],
    ['yes', [within]],
  ]);
  definitions.attributes.subst.set(name, { name, span: fields[0], time: definitions.tick(), texts, owner });
}
