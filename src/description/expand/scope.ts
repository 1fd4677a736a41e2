import type { Span } from '../../source/file';
import { Fault, note, type Note } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Word } from '../syntax/tree';

/** In the order in which their iterators vary: the last changes fastest. */
export const GROUPS = ['mode', 'code', 'int', 'subst'] as const;
export type Group = (typeof GROUPS)[number];

/** `<mode>`, `<MODE>`, `<code>` and `<CODE>`. */
export const isBuiltInAttribute = (group: Group, name: string): boolean =>
  group === 'mode' ? name === 'mode' || name === 'MODE' : group === 'code' && (name === 'code' || name === 'CODE');

export interface Named {
  readonly name: string;
  readonly span: Span;
  /** How many definitions precede this one. A form sees only those that precede it. */
  readonly time: number;
}

interface Constant extends Named {
  /** A number, or another name. */
  readonly value: string;
  readonly enumName?: string;
}

interface Enum {
  readonly span: Span;
  /** True for `define_enum`, whose values can be those of an attribute. */
  readonly isAttributeType: boolean;
  readonly values: string[];
}

export interface FormIterator extends Named {
  readonly group: Group;
  readonly values: readonly { readonly value: string; readonly condition: string }[];
}

export interface IteratorAttribute extends Named {
  /** A value listed twice has two texts, which is a fault only where it is used. */
  readonly texts: ReadonlyMap<string, readonly string[]>;
  /** A subst attribute belongs to one iterator; the others serve every iterator of their group. */
  readonly owner?: string;
}

const perGroup = <T>(): Record<Group, Map<string, T>> => ({
  mode: new Map(),
  code: new Map(),
  int: new Map(),
  subst: new Map(),
});

/** All that the reader's own directives define. It only grows, so a `Scope` is no more than a point in time. */
export class Definitions {
  readonly constants = new Map<string, Constant>();
  readonly enums = new Map<string, Enum>();
  readonly iterators = perGroup<FormIterator>();
  readonly attributes = perGroup<IteratorAttribute>();
  /** From `define_conditions`: C conditions whose value is known. */
  readonly conditions = new Map<string, boolean>();
  /** How many values the iterators and their attributes have listed, those of nested iterators included. */
  valueCount = 0;
  private time = 0;

  /** The time of a new definition. */
  tick(): number {
    return this.time++;
  }

  now(): Scope {
    return new Scope(this, this.time);
  }
}

export class Scope {
  constructor(
    readonly definitions: Definitions,
    readonly time: number,
  ) {}

  /** The word with any constant replaced by its value. */
  resolve(word: Word): string {
    const { constants } = this.definitions;
    let text = word.text;
    for (let steps = 0, constant; (constant = this.visible(constants.get(text))); text = constant.value) {
      if (++steps > constants.size) {
        throw new Fault(
          word,
          `constant ${quote(word.text)} is defined in terms of itself`,
          note(constant.span, 'through this one'),
        );
      }
    }
    return text;
  }

  iterator(group: Group, name: string): FormIterator | undefined {
    return this.visible(this.definitions.iterators[group].get(name));
  }

  attribute(group: Group, name: string): IteratorAttribute | undefined {
    return this.visible(this.definitions.attributes[group].get(name));
  }

  /** Whether some iterator could give `<name>` a value. */
  hasAttribute(name: string): boolean {
    for (let index = 0; index < GROUPS.length; index++)
      if (isBuiltInAttribute(GROUPS[index], name) || this.attribute(GROUPS[index], name)) return true;
    return this.iterator('int', name) !== undefined;
  }

  /** A note for a name that is defined, but too late to be seen from here. */
  definedLater(name: string): Note[] {
    const { constants, iterators, attributes } = this.definitions;
    const tables = [constants, ...Object.values(iterators), ...Object.values(attributes)];
    const later = tables.map((table) => table.get(name)).find((found) => found && !this.visible(found));
    return later ? [note(later.span, 'it is defined here, but must be defined before it is used')] : [];
  }

  private visible<T extends Named>(definition: T | undefined): T | undefined {
    return definition && definition.time < this.time ? definition : undefined;
  }
}
