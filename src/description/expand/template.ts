// Turns a form's syntax into a template: a function from iterator values to RTL. What no iterator touches is built
// once and shared by all copies.
import { CODES, type Format } from '../../rtl/codes';
import { makeRtx, type Field, type Rtx } from '../../rtl/rtx';
import { Fault, note, type Reporter } from '../../source/reporter';
import { count, formatNumber, quote } from '../../source/wording';
import { LIMITS } from '../limits';
import { asText, asVector, asWord, closingOf, expectAtMost, mismatch, valueOf } from '../syntax/shapes';
import type { List, Syntax, Word } from '../syntax/tree';
import { splitReference, type Bindings, type Varying } from './bindings';
import { bracketedNames, interpolate } from './interpolate';
import { isInteger, readCode, readInteger, readMode } from './literals';
import { GROUPS, type FormIterator, type Group, type Scope } from './scope';
import { allOf, combine } from './varying';

interface Template {
  readonly rtx: Varying<Rtx>;
  /** Each use of an iterator, in reading order. */
  readonly uses: readonly FormIterator[];
}

export function compileForm(form: List, format: Format, scope: Scope, reporter: Reporter): Template {
  const compiler = new Compiler(scope, reporter);
  const rtx = combine(form.head!.text, 'VOID', compiler.fields(form, format, 0), form);
  return { rtx, uses: compiler.uses };
}

const referenceIn = (text: string): string | undefined =>
  text[0] === '<' && text.endsWith('>') ? text.slice(1, -1) : undefined;

/** Nearly all integers, and no BigInt is needed to read them. */
const SMALL_NUMBER = /^\d{1,9}$/;

class Compiler {
  readonly uses: FormIterator[] = [];
  /** The expressions of the form so far: those written, and those that `repeated` adds. */
  private written = 0;
  private repeated = 0;

  constructor(
    private readonly scope: Scope,
    private readonly reporter: Reporter,
  ) {}

  fields(list: List, format: Format, depth: number): Varying<Field>[] {
    const fields = new Array<Varying<Field>>(format.length);
    for (let index = 0; index < format.length; index++) {
      const item = index < list.items.length ? list.items[index] : undefined;
      const letter = format[index];
      if (letter === 'e') fields[index] = item ? this.expression(item, depth + 1) : this.missingOperand(list, format);
      else if (letter === 'i' || letter === 'w') fields[index] = this.integer(asWord(item, list, 'an integer'), letter);
      else if (letter === 's' || letter === 'T')
        fields[index] = item ? this.string(item, letter, list) : this.missingString(list, letter);
      else fields[index] = !item && letter === 'V' ? [] : this.vector(item, list, letter, depth + 1);
    }
    expectAtMost(list, format.length);
    return fields;
  }

  private expression(syntax: Syntax, depth: number): Varying<Rtx> {
    if (syntax.type !== 'list' || !syntax.head) throw mismatch('an expression in parentheses', syntax, syntax);
    this.written++;
    const { code, format } = this.code(syntax.head);
    if (format === undefined) return this.unknownExpression(syntax, depth);
    const mode = syntax.mode ? this.mode(syntax.mode) : 'VOID';
    const { items } = syntax;

    if ((code === 'and' || code === 'ior') && items.length > 2) {
      if (depth + items.length > 2 * LIMITS.nesting) {
        throw new Fault(
          syntax.head,
          `the operands of this ${quote(code)} nest deeper than the limit of ${LIMITS.nesting}`,
        );
      }
      const { file, start, end } = syntax;
      return items
        .map((item, index) => this.expression(item, depth + index + 1))
        .reduceRight((rest, first) => combine(code, mode, [first, rest], file.span(start, end)));
    }
    if (
      code === 'const_wide_int' &&
      items.length === 1 &&
      items[0].type === 'word' &&
      /^0x[\da-f]+$/i.test(items[0].text)
    ) {
      return combine(code, mode, [BigInt(items[0].text)], syntax);
    }
    // How many integers make a floating or fixed-point constant depends on the target.
    const isOpenEnded = format === '' && typeof code === 'string' && CODES.get(code)!.kind === 'constant';
    return combine(code, mode, this.fields(syntax, isOpenEnded ? 'w'.repeat(items.length) : format, depth), syntax);
  }

  /** Stands in for an expression whose code is unknown, so that what is inside it is still checked. */
  private unknownExpression({ items, file, start, end }: List, depth: number): Varying<Rtx> {
    const inner = items
      .flatMap((item) => (item.type === 'vector' ? item.items : item))
      .filter((item) => item.type === 'list' && item.head);
    return combine(
      'parallel',
      'VOID',
      [allOf(inner.map((item) => this.expression(item, depth + 1)))],
      file.span(start, end),
    );
  }

  private missingOperand(list: List, format: Format): Rtx {
    const message = `${quote(list.head!.text)} takes ${count(format.length, 'field')}, but has ${list.items.length}`;
    this.reporter.warning('missing-field', list.head!, message);
    return makeRtx('nil', [], closingOf(list));
  }

  private missingString(list: List, letter: string): string {
    if (letter === 'T')
      this.reporter.warning(
        'missing-field',
        list.head!,
        'this pattern has no output template; is its condition missing?',
      );
    return '';
  }

  private vector(syntax: Syntax | undefined, list: List, letter: string, depth: number): Varying<Rtx[]> {
    const items = asVector(syntax, list);
    if (items.length === 0 && letter === 'E') throw new Fault(syntax!, 'this vector needs at least one element');
    const elements: Varying<Rtx>[] = [];
    let lastSize = 0;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (item.type === 'word' && item.text === 'repeated' && elements.length > 0) {
        const word = asWord(items.at(++index), syntax!, "a count such as 'x4'");
        const times = /^x\d+$/.test(word.text) ? Number(word.text.slice(1)) : 0;
        if (times < 1 || times > LIMITS.cycles) throw new Fault(word, `expected a count from x1 to x${LIMITS.cycles}`);
        if ((this.repeated += (times - 1) * lastSize) > LIMITS.repeated)
          throw new Fault(word, `repeats add more than the limit of ${count(LIMITS.repeated, 'expression')}`);
        elements.push(...Array<Varying<Rtx>>(times - 1).fill(elements.at(-1)!));
      } else {
        const before = this.written + this.repeated;
        elements.push(this.expression(item, depth));
        lastSize = this.written + this.repeated - before;
      }
    }
    return allOf(elements);
  }

  private string(syntax: Syntax, letter: string, list: List): Varying<string> {
    if (letter === 'T' && syntax.type === 'vector')
      throw mismatch('a condition and then an output template', syntax, list);
    if (syntax.type === 'list' && syntax.head?.text === 'nil') return '';
    const token = asText(syntax, syntax);
    // A template in braces is C, which in quotes is marked by a star.
    const text = (letter === 'T' && token.type === 'block' ? '*' : '') + valueOf(token);
    if (!text.includes('<')) return text;
    if (this.scope.definitions.attributes.subst.size > 0) {
      for (const name of bracketedNames(text)) {
        const owner = this.scope.attribute('subst', name)?.owner;
        if (owner !== undefined) this.uses.push(this.scope.iterator('subst', owner)!);
      }
    }
    return interpolate(text, token, this.scope);
  }

  private mode(word: Word): Varying<string> {
    const name = this.scope.resolve(word);
    return this.iterated('mode', name, word) ?? readMode(name, word, this.reporter) ?? 'VOID';
  }

  private integer(word: Word, letter: string): Varying<number | bigint> {
    const name = this.scope.resolve(word);
    const varying = this.iterated('int', name, word);
    if (!varying && letter === 'i' && SMALL_NUMBER.test(name)) return Number(name);
    const convert = (value: bigint): number | bigint => {
      if (letter === 'w') return value;
      if (BigInt.asIntN(32, value) === value) return Number(value);
      throw new Fault(word, `${value} is beyond the limit of ${formatNumber(2 ** 31 - 1)}`);
    };
    if (!varying) return convert(readInteger(name, word, this.scope, this.reporter) ?? 0n);
    return (bindings) => {
      const text = varying(bindings);
      if (letter === 'i' && SMALL_NUMBER.test(text)) return Number(text);
      if (isInteger(text)) return convert(BigInt(text));
      throw new Fault(word, `expected an integer, but ${quote(name)} gives ${quote(text)}`);
    };
  }

  private code(word: Word): { code: Varying<string>; format: Format | undefined } {
    const name = this.scope.resolve(word);
    if (name === 'const_double_zero') return { code: 'const_double', format: '' };
    const varying = this.iterated('code', name, word);
    if (!varying) return { code: name, format: readCode(name, word, this.scope, this.reporter) };
    const reference = referenceIn(name);
    if (reference === undefined) {
      return { code: varying, format: CODES.get(this.scope.iterator('code', name)!.values[0].value)!.format };
    }

    const format = this.formatOfAttribute(splitReference(reference).attribute, word);
    const code = (bindings: Bindings): string => {
      const text = varying(bindings);
      if (CODES.get(text)?.format === format) return text;
      const reason = CODES.has(text) ? 'takes other fields than its first code' : 'is no rtx code';
      throw new Fault(word, `${quote(name)} gives ${quote(text)}, which ${reason}`);
    };
    return { code, format };
  }

  private formatOfAttribute(name: string, word: Word): Format | undefined {
    if (name === 'code') {
      const used = this.uses.findLast(({ group }) => group === 'code');
      if (used) return CODES.get(used.values[0].value)!.format;
    }
    const attributes = GROUPS.flatMap((group) => this.scope.attribute(group, name) ?? []);
    const texts = attributes.flatMap((attribute) => [...attribute.texts.values()].flat());
    const format = CODES.get(texts.find((text) => CODES.has(text)) ?? '')?.format;
    if (format === undefined && attributes.length > 0) {
      this.reporter.error(
        word,
        `attribute ${quote(name)} gives no rtx codes`,
        note(attributes[0].span, 'it is defined here'),
      );
    }
    return format;
  }

  /** The value of a word that is an iterator or an `<attribute>`; nothing for any other word. */
  private iterated(group: Group, name: string, word: Word): ((bindings: Bindings) => string) | undefined {
    const reference = referenceIn(name);
    if (reference !== undefined) return this.attribute(reference, name, word);
    const iterator = this.scope.iterator(group, name);
    if (!iterator) return undefined;
    this.uses.push(iterator);
    return (bindings) => bindings.of(iterator).value;
  }

  private attribute(reference: string, name: string, word: Word): (bindings: Bindings) => string {
    const { scope } = this;
    const { iterator: named, attribute } = splitReference(reference);
    if (named !== undefined && !GROUPS.some((other) => scope.iterator(other, named))) {
      const names = (): string[] => GROUPS.flatMap((other) => [...scope.definitions.iterators[other].keys()]);
      this.reporter.unknown(word, `unknown iterator ${quote(named)}`, named, names, ...scope.definedLater(named));
    }
    if (!scope.hasAttribute(attribute)) {
      const names = (): string[] => [
        'MODE',
        ...GROUPS.flatMap((other) => [...scope.definitions.attributes[other].keys()]),
      ];
      this.reporter.unknown(
        word,
        `unknown iterator attribute ${quote(attribute)}`,
        attribute,
        names,
        ...scope.definedLater(attribute),
      );
    }
    return (bindings) => {
      const text = bindings.attribute(reference, word);
      if (text !== undefined) return text;
      const borrowed = bindings.leftOver?.attribute(reference, word);
      if (borrowed !== undefined) {
        const message = `this form has no iterators, so ${quote(name)} is ${quote(borrowed)} only because of the last form that has`;
        this.reporter.warning('borrowed-iterator', word, message, ...bindings.leftOver!.notes());
        return borrowed;
      }
      const reason = bindings.iterators.length > 0 ? 'for the iterators of this form' : 'in a form without iterators';
      const defined = GROUPS.flatMap((other) => scope.attribute(other, attribute) ?? []);
      const notes = defined.map(({ span }) => note(span, `${quote(attribute)} is defined here`));
      throw new Fault(word, `attribute ${quote(name)} has no value ${reason}`, ...notes);
    };
  }
}
