import type { Span } from '../../source/file';
import { Fault, note, type Note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { isBuiltInAttribute, type FormIterator, type IteratorAttribute, type Scope } from './scope';

/** What one iterator makes of an attribute, for each of its values. */
interface Reading {
  readonly position: number;
  readonly texts: readonly (readonly string[] | undefined)[];
}

/** Splits `ITERATOR:attribute` or `attribute`. */
export function splitReference(reference: string): { iterator?: string; attribute: string } {
  const colon = reference.indexOf(':');
  return colon < 0
    ? { attribute: reference }
    : { iterator: reference.slice(0, colon), attribute: reference.slice(colon + 1) };
}

/** Whether some iterator could give `<reference>` a value. Most angle brackets in C are not references. */
export const mayBeReference = (reference: string, scope: Scope): boolean =>
  scope.hasAttribute(reference.slice(reference.indexOf(':') + 1));

/** Beyond any copy, and still a small integer to the engine. */
const NEVER = 2 ** 30 - 1;

/** The values of a form's iterators, as they step through its copies. */
export class Bindings {
  copy = 0;
  /** The first later copy in which some value differs that was asked for since this was last reset. */
  sameUntil = NEVER;
  private readonly indices: number[];
  /** For each iterator, the next copy in which it has another value. */
  private readonly changes: number[];
  private readonly readings = new Map<string, Reading[]>();

  constructor(
    readonly iterators: readonly FormIterator[],
    readonly scope: Scope,
    /** For a form without iterators: the first copy of the last form that had some, which GCC falls back on. */
    readonly leftOver?: Bindings,
  ) {
    this.indices = iterators.map(() => 0);
    this.changes = iterators.map(() => 0);
  }

  /** Copies are numbered with the last iterator changing fastest. */
  moveTo(copy: number): this {
    this.copy = copy;
    for (let position = this.iterators.length - 1, stride = 1; position >= 0; position--) {
      const { length } = this.iterators[position].values;
      const steps = Math.floor(copy / stride);
      this.indices[position] = steps % length;
      this.changes[position] = (steps + 1) * stride;
      stride *= length;
    }
    return this;
  }

  of(iterator: FormIterator): FormIterator['values'][number] {
    return iterator.values[this.indexAt(this.iterators.indexOf(iterator))];
  }

  /** The text of `<reference>`, if any iterator of the form gives it one. */
  attribute(reference: string, span: Span): string | undefined {
    let readings = this.readings.get(reference);
    if (!readings) this.readings.set(reference, (readings = this.findReadings(reference)));
    let found: string | undefined;
    for (let index = 0; index < readings.length; index++) {
      const { position, texts } = readings[index];
      const given = texts[this.indexAt(position)] ?? NO_TEXTS;
      for (let at = 0; at < given.length; at++) {
        const text = given[at];
        if (found !== undefined && found !== text) {
          const advice = `name the iterator, as in <${this.iterators[position].name}:${splitReference(reference).attribute}>`;
          const cause = readings.length > 1 ? advice : 'its definition lists this value twice';
          throw new Fault(
            span,
            `attribute ${quote(`<${reference}>`)} could be ${quote(found)} or ${quote(text)}; ${cause}`,
          );
        }
        found = text;
      }
    }
    return found;
  }

  notes(): Note[] {
    return this.iterators.map((iterator) =>
      note(
        iterator.span,
        `in the copy where ${iterator.group} iterator ${quote(iterator.name)} is ${quote(this.of(iterator).value)}`,
      ),
    );
  }

  private indexAt(position: number): number {
    if (this.changes[position] < this.sameUntil) this.sameUntil = this.changes[position];
    return this.indices[position];
  }

  private findReadings(reference: string): Reading[] {
    const { iterator: wanted, attribute: name } = splitReference(reference);
    const readings: Reading[] = [];
    for (let position = 0; position < this.iterators.length; position++) {
      const iterator = this.iterators[position];
      const { name: own, group } = iterator;
      if (wanted !== undefined && wanted !== own) continue;
      if (group === 'int' && name === own) readings.push({ position, texts: textsOf(iterator, 'value') });
      if (isBuiltInAttribute(group, name)) {
        const spelling = name === 'mode' ? 'lower' : name === 'CODE' ? 'upper' : 'value';
        readings.push({ position, texts: textsOf(iterator, spelling) });
      }
      const attribute = this.scope.attribute(group, name);
      if (attribute && (attribute.owner ?? own) === own)
        readings.push({ position, texts: textsOf(iterator, attribute) });
    }
    return readings;
  }
}

type TextSource = IteratorAttribute | 'value' | 'lower' | 'upper';

const knownTexts = new WeakMap<FormIterator, Map<TextSource, Reading['texts']>>();

/** Many forms ask the same of one iterator. */
function textsOf(iterator: FormIterator, source: TextSource): Reading['texts'] {
  let known = knownTexts.get(iterator);
  if (!known) knownTexts.set(iterator, (known = new Map<TextSource, Reading['texts']>()));
  let texts = known.get(source);
  if (!texts) {
    texts = iterator.values.map(({ value }) =>
      typeof source === 'object'
        ? source.texts.get(value)
        : [source === 'lower' ? value.toLowerCase() : source === 'upper' ? value.toUpperCase() : value],
    );
    known.set(source, texts);
  }
  return texts;
}

const NO_TEXTS: readonly string[] = [];

/** A part of a form: the same in every copy, or a function that makes it for the current one. */
export type Varying<T> = T | ((bindings: Bindings) => T);

export const valueIn = <T>(part: Varying<T>, bindings: Bindings): T =>
  typeof part === 'function' ? (part as (bindings: Bindings) => T)(bindings) : part;

/** Gives the very same part again until an iterator that it depends on moves. Copies must be made in order. */
export function reused<T>(make: (bindings: Bindings) => T): (bindings: Bindings) => T {
  let last: T;
  let sameUntil = 0;
  return (bindings) => {
    const outer = bindings.sameUntil;
    if (bindings.copy >= sameUntil) {
      bindings.sameUntil = NEVER;
      last = make(bindings);
      sameUntil = bindings.sameUntil;
    }
    bindings.sameUntil = outer < sameUntil ? outer : sameUntil;
    return last;
  };
}
