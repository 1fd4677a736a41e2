import { splitList } from '../../description/lists';
import { AttributeEvaluation, type AttributeInfo, type AttributeValue } from '../../runtime/attribute-expressions';
import type { Rtl, Truth } from '../../runtime/rtl';

export type Attributes = ReadonlyMap<string, AttributeInfo>;

/** The settings of one alternative of an insn. */
export interface Settings {
  readonly settings: readonly Rtl[];
  readonly alternative: number;
}

const plainLists = new WeakMap<Rtl, ReadonlySet<string> | null>();

/** The values of an `eq_attr`, unless one is negated. */
export function plainListOf(test: Rtl): ReadonlySet<string> | null {
  let list = plainLists.get(test);
  if (list === undefined) {
    const text = test.fields[1] as string;
    plainLists.set(test, (list = text.includes('!') ? null : new Set(splitList(text))));
  }
  return list;
}

/** An evaluation in which some attributes have the values given, and long lists of values are not searched. */
export class Supposing extends AttributeEvaluation {
  constructor(
    attributes: Attributes,
    private readonly supposed: ReadonlyMap<string, AttributeValue>,
    insn?: Settings,
  ) {
    super(attributes, {}, insn);
  }

  override valueOf(name: string): AttributeValue {
    return this.supposed.get(name) ?? super.valueOf(name);
  }

  override holds(test: Rtl): Truth {
    const list = test.code === 'eq_attr' && plainListOf(test);
    if (list) {
      const value = this.valueOf(test.fields[0] as string);
      if (typeof value === 'string') return list.has(value);
      if (typeof value === 'object' && !value.among) return value;
    }
    return super.holds(test);
  }
}

/** The values that it may have; nothing if there is no telling. */
export const choicesOf = (value: AttributeValue): readonly (string | number)[] | undefined =>
  typeof value === 'object' ? value.among : [value];
