import type { Span } from '../../source/file';
import { Fault, note, type Note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { isBuiltInAttribute } from './iterators';
import { GROUPS, type FormIterator, type Scope } from './scope';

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
export function mayBeReference(reference: string, scope: Scope): boolean {
  const { attribute } = splitReference(reference);
  const isKnown = GROUPS.some((group) => isBuiltInAttribute(group, attribute) || scope.attribute(group, attribute));
  return isKnown || scope.iterator('int', attribute) !== undefined;
}

/** The values of a form's iterators, as they step through its copies. */
export class Bindings {
  private readonly indices: number[];
  private readonly readings = new Map<string, Reading[]>();

  constructor(
    readonly iterators: readonly FormIterator[],
    readonly scope: Scope,
    /** For a form without iterators: the first copy of the last form that had some, which GCC falls back on. */
    readonly leftOver?: Bindings,
  ) {
    this.indices = iterators.map(() => 0);
  }

  /** Copies are numbered with the last iterator changing fastest. */
  moveTo(copy: number): this {
    for (let position = this.iterators.length - 1, rest = copy; position >= 0; position--) {
      const { length } = this.iterators[position].values;
      this.indices[position] = rest % length;
      rest = Math.floor(rest / length);
    }
    return this;
  }

  of(iterator: FormIterator): FormIterator['values'][number] {
    return iterator.values[this.indices[this.iterators.indexOf(iterator)]];
  }

  /** The text of `<reference>`, if any iterator of the form gives it one. */
  attribute(reference: string, span: Span): string | undefined {
    let readings = this.readings.get(reference);
    if (!readings) this.readings.set(reference, (readings = this.findReadings(reference)));
    let found: string | undefined;
    for (const { position, texts } of readings) {
      for (const text of texts[this.indices[position]] ?? NO_TEXTS) {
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

  private findReadings(reference: string): Reading[] {
    const { iterator: wanted, attribute: name } = splitReference(reference);
    const readings: Reading[] = [];
    this.iterators.forEach(({ name: own, group, values }, position) => {
      if (wanted !== undefined && wanted !== own) return;
      const add = (texts: (value: string) => readonly string[] | undefined): void =>
        void readings.push({ position, texts: values.map(({ value }) => texts(value)) });
      if (group === 'int' && name === own) add((value) => [value]);
      if (isBuiltInAttribute(group, name)) {
        add((value) => [name === 'mode' ? value.toLowerCase() : name === 'CODE' ? value.toUpperCase() : value]);
      }
      const attribute = this.scope.attribute(group, name);
      if (attribute && (attribute.owner ?? own) === own) add((value) => attribute.texts.get(value));
    });
    return readings;
  }
}

const NO_TEXTS: readonly string[] = [];

/** A part of a form: the same in every copy, or a function that makes it for the current one. */
export type Varying<T> = T | ((bindings: Bindings) => T);

export const valueIn = <T>(part: Varying<T>, bindings: Bindings): T =>
  typeof part === 'function' ? (part as (bindings: Bindings) => T)(bindings) : part;
