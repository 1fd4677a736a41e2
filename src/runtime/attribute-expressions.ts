// Works out the attributes of one alternative of one insn.
import type { Rtl, Truth, Unknown } from './rtl';
import { both, either, isUnknown, negate } from './truth';

/** A name from the attribute's list, or a number. An unknown one may still be known to be `among` a few. */
export type AttributeValue = string | number | (Unknown & { readonly among?: readonly (string | number)[] });

export interface AttributeInfo {
  readonly name: string;
  /** Absent for a numeric attribute. */
  readonly values: readonly string[] | undefined;
  /** The same for all insns in one compilation. */
  readonly isConstant: boolean;
  readonly default: Rtl;
}

/** Answers what only the compiler's C could. Whatever is left out is unknown. */
export interface AttributeContext {
  /** Attributes whose values are given, such as the one that selects the core. */
  readonly given?: ReadonlyMap<string, string>;
  /** The C of a `match_test` or `symbol_ref`. A number stands for the value at that place in an attribute's list. */
  evaluate?(expression: string): number | Unknown;
  /** A `match_operand`. The predicate may be empty and the mode `VOID`. */
  testOperand?(operand: number, predicate: string, mode: string): Truth;
}

const NUMERIC: ReadonlyMap<string, (a: number, b: number) => number | boolean> = new Map(
  Object.entries<(a: number, b: number) => number | boolean>({
    plus: (a, b) => a + b,
    minus: (a, b) => a - b,
    mult: (a, b) => a * b,
    div: (a, b) => Math.trunc(a / b),
    mod: (a, b) => a % b,
    and: (a, b) => a & b,
    ior: (a, b) => a | b,
    xor: (a, b) => a ^ b,
    ashift: (a, b) => a << b,
    ashiftrt: (a, b) => a >> b,
    lshiftrt: (a, b) => a >>> b,
    neg: (a) => -a,
    not: (a) => ~a,
    abs: (a) => Math.abs(a),
    clz: (a) => Math.clz32(a),
    ctz: (a) => 31 - Math.clz32(a & -a),
    ffs: (a) => 32 - Math.clz32(a & -a),
    popcount: (a) => (a >>> 0).toString(2).replace(/0/g, '').length,
    parity: (a) => (a >>> 0).toString(2).replace(/0/g, '').length & 1,
    bswap: (a) => (a << 24) | ((a & 0xff00) << 8) | ((a >>> 8) & 0xff00) | (a >>> 24),
    eq: (a, b) => a === b,
    ne: (a, b) => a !== b,
    lt: (a, b) => a < b,
    le: (a, b) => a <= b,
    gt: (a, b) => a > b,
    ge: (a, b) => a >= b,
    ltu: (a, b) => a >>> 0 < b >>> 0,
    leu: (a, b) => a >>> 0 <= b >>> 0,
    gtu: (a, b) => a >>> 0 > b >>> 0,
    geu: (a, b) => a >>> 0 >= b >>> 0,
  }),
);

const splitLists = new WeakMap<Rtl, readonly string[]>();

/** The comma-separated second field of an `eq_attr` or `set_attr`. */
function listOf(rtl: Rtl): readonly string[] {
  let list = splitLists.get(rtl);
  if (!list) splitLists.set(rtl, (list = (rtl.fields[1] as string).replace(/\s+/g, '').split(',')));
  return list;
}

/** A `!` before the first item negates the whole list, and before another only that item. */
function isListed(value: string | number, list: readonly string[]): boolean {
  const isNegated = list[0]!.startsWith('!');
  const isItem = (item: string): boolean => {
    const bare = item[0] === '!' ? item.replace(/^!+/, '') : item;
    return (value === (typeof value === 'number' ? Number(bare) : bare)) === ((item.length - bare.length) % 2 === 0);
  };
  return list.some((item, at) => isItem(at === 0 && isNegated ? item.slice(1) : item)) !== isNegated;
}

/** The value that is one of two, as `cause` decides. */
function oneOf(cause: Unknown, first: AttributeValue, second: AttributeValue): AttributeValue {
  if (first === second) return first;
  const [some, others] = [first, second].map((value) => (typeof value === 'object' ? value.among : [value]));
  return some && others ? { unknown: cause.unknown, among: [...new Set([...some, ...others])] } : cause;
}

/** Of the definitions that wait for one another. Any further one is unknown, so that the stack holds. */
const MAX_NESTING = 1200;

const heights = new WeakMap<Rtl, number>();

function heightOf(rtl: Rtl): number {
  let height = heights.get(rtl);
  if (height === undefined) {
    const parts = (rtl.fields.flat() as unknown[]).filter((field): field is Rtl => typeof field === 'object');
    heights.set(rtl, (height = 1 + parts.reduce((most, part) => Math.max(most, heightOf(part)), 0)));
  }
  return height;
}

export class AttributeEvaluation {
  private readonly known = new Map<string, AttributeValue>();
  private nesting = 0;

  /** Without an insn, only constant attributes have values. */
  constructor(
    private readonly attributes: ReadonlyMap<string, AttributeInfo>,
    private readonly context: AttributeContext,
    private readonly insn?: { readonly settings: readonly Rtl[]; readonly alternative: number },
  ) {}

  valueOf(name: string): AttributeValue {
    let value = this.known.get(name) ?? this.context.given?.get(name);
    if (value === undefined) {
      // An attribute that depends on itself finds this.
      this.known.set(name, { unknown: name });
      this.known.set(name, (value = this.workOut(name)));
    }
    return value;
  }

  holds(test: Rtl): Truth {
    const [first, second] = test.fields;
    switch (test.code) {
      case 'and':
        return both(this.holds(first as Rtl), () => this.holds(second as Rtl));
      case 'ior':
        return either(this.holds(first as Rtl), () => this.holds(second as Rtl));
      case 'not':
        return negate(this.holds(first as Rtl));
      case 'eq_attr': {
        const value = this.valueOf(first as string);
        if (typeof value !== 'object') return isListed(value, listOf(test));
        const outcomes = new Set(value.among?.map((one) => isListed(one, listOf(test))));
        return outcomes.size === 1 ? outcomes.has(true) : { unknown: value.unknown };
      }
      case 'match_operand': {
        const predicate = (second as string).trim();
        const truth = this.context.testOperand?.(first as number, predicate, test.mode);
        return truth ?? { unknown: predicate || 'operands' };
      }
      default: {
        const value = this.numberOf(test);
        return isUnknown(value) ? value : value !== 0;
      }
    }
  }

  private workOut(name: string): AttributeValue {
    const attribute = this.attributes.get(name);
    if (!attribute) return name === 'alternative' && this.insn ? this.insn.alternative : { unknown: name };
    if (attribute.isConstant) return this.enter(attribute.default, attribute);
    if (!this.insn) return { unknown: name };

    const { settings, alternative } = this.insn;
    for (let at = settings.length - 1; at >= 0; at--) {
      const setting = settings[at]!;
      const [subject, value] = setting.fields;
      if ((setting.code === 'set' ? (subject as Rtl).fields[0] : subject) !== name) continue;
      if (setting.code === 'set') return this.enter(value as Rtl, attribute);
      const choices = setting.code === 'set_attr' ? listOf(setting) : (value as readonly Rtl[]);
      const choice = choices[Math.min(alternative, choices.length - 1)] ?? '*';
      return typeof choice === 'string' ? this.named(choice, attribute) : this.enter(choice, attribute);
    }
    return this.named('*', attribute);
  }

  private named(text: string, attribute: AttributeInfo): AttributeValue {
    if (text !== '*') return attribute.values ? text : Number(text);
    // Within the default itself, `*` means nothing.
    return this.enter(attribute.default, { ...attribute, default: { code: attribute.name, mode: '', fields: [] } });
  }

  private enter(definition: Rtl, attribute: AttributeInfo): AttributeValue {
    // Getting from one definition to the next takes stack too.
    const height = heightOf(definition) + 2;
    if (this.nesting + height > MAX_NESTING) return { unknown: attribute.name };
    this.nesting += height;
    const value = this.evaluate(definition, attribute);
    this.nesting -= height;
    return value;
  }

  private evaluate(value: Rtl, attribute: AttributeInfo): AttributeValue {
    const [first, second, third] = value.fields;
    switch (value.code) {
      case 'const_string':
        return this.named(first as string, attribute);
      case 'attr':
        return this.valueOf(first as string);
      case 'if_then_else':
        return this.choose([first as Rtl, second as Rtl], third as Rtl, attribute);
      case 'cond':
        return this.choose(first as readonly Rtl[], second as Rtl, attribute);
      default: {
        const number = this.numberOf(value, attribute);
        if (!attribute.values) return number;
        if (isUnknown(number)) return { unknown: number.unknown, among: attribute.values };
        return attribute.values[number] ?? { unknown: attribute.name };
      }
    }
  }

  private choose(arms: readonly Rtl[], otherwise: Rtl, attribute: AttributeInfo): AttributeValue {
    const open: [Unknown, AttributeValue][] = [];
    let last: Rtl | undefined;
    for (let at = 0; at + 1 < arms.length && !last; at += 2) {
      const truth = this.holds(arms[at]!);
      if (truth === true) last = arms[at + 1];
      else if (truth !== false) open.push([truth, this.evaluate(arms[at + 1]!, attribute)]);
    }
    let value = this.evaluate(last ?? otherwise, attribute);
    for (const [cause, other] of open.reverse()) value = oneOf(cause, other, value);
    return value;
  }

  private numberOf(rtl: Rtl, attribute?: AttributeInfo): number | Unknown {
    const { code, fields } = rtl;
    const text = fields[0] as string;
    if (code === 'const_int') return Number(fields[0]);
    if (code === 'match_test' || code === 'symbol_ref') return this.context.evaluate?.(text) ?? { unknown: text };
    if (['attr', 'const_string', 'if_then_else', 'cond'].includes(code)) {
      const owner = attribute ?? { name: code, values: undefined, isConstant: false, default: rtl };
      const value = this.evaluate(rtl, owner);
      if (typeof value !== 'string') return value;
      const place = this.attributes.get(code === 'attr' ? text : owner.name)?.values?.indexOf(value) ?? -1;
      return place < 0 ? { unknown: owner.name } : place;
    }
    const operation = NUMERIC.get(code);
    // What is left, such as `pc`, depends on where the insn lies in the program.
    if (!operation) return { unknown: code };
    const operands = fields.map((operand) => this.numberOf(operand as Rtl, attribute));
    const result = operands.find(isUnknown) ?? Number(operation(operands[0] as number, operands[1] as number));
    return isUnknown(result) || Number.isFinite(result) ? result : { unknown: code };
  }
}
