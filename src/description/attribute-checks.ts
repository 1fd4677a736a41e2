import { CODES } from '../rtl/codes';
import { rtxAt, spanOfField, textAt, vectorAt, walk, type Rtx } from '../rtl/rtx';
import { spanOfWord, type Span } from '../source/file';
import { note, type Reporter } from '../source/reporter';
import { count, quote } from '../source/wording';
import type { Attribute } from './attributes';
import { splitList } from './lists';
import { countAlternatives } from './patterns/model';
import { settingName } from './patterns/settings';

const ARITHMETIC = new Set(['plus', 'minus', 'mult', 'div', 'mod']);
const BITWISE = new Set(['and', 'ior', 'ffs', 'clz', 'ctz', 'popcount', 'parity', 'bswap']);

/** Checks that expressions over attributes name only what exists, and give values of the right type. */
export class AttributeChecker {
  private readonly valueSets = new Map<Attribute, ReadonlySet<string>>();
  /** By place in an insn's settings. The copies of a form come in turn, and share most of theirs. */
  private readonly lastSound: (Rtx | undefined)[] = [];

  constructor(private readonly attributes: ReadonlyMap<string, Attribute>) {}

  checkSettings(settings: readonly Rtx[], alternatives: () => number, reporter: Reporter): void {
    for (let index = 0; index < settings.length; index++) {
      const setting = settings[index];
      if (this.lastSound[index] !== setting) {
        const errorsBefore = reporter.errorCount;
        if (!this.checkSetting(setting, reporter)) continue;
        if (reporter.errorCount === errorsBefore) this.lastSound[index] = setting;
      }
      if (setting.code === 'set') continue;
      const given =
        setting.code === 'set_attr' ? countAlternatives(textAt(setting, 1)) || 1 : vectorAt(setting, 1).length;
      const expected = given > 1 || setting.code === 'set_attr_alternative' ? Math.max(alternatives(), 1) : 1;
      if (given !== expected) {
        const message = `attribute ${quote(settingName(setting)!)} gets ${count(given, 'value')}, but the insn has ${count(expected, 'alternative')}`;
        reporter.error(spanOfField(setting, 1), message);
      }
    }
  }

  /** False if it sets no known attribute. */
  private checkSetting(setting: Rtx, reporter: Reporter): boolean {
    const name = settingName(setting);
    if (name === undefined) {
      reporter.error(
        setting.place,
        `expected set_attr, set_attr_alternative or (set (attr ...) ...), but found ${quote(setting.code)}`,
      );
      return false;
    }
    const attribute = this.find(name, spanOfField(setting, 0), reporter);
    if (!attribute) return false;
    if (setting.code === 'set') this.checkValue(rtxAt(setting, 1), attribute, reporter);
    else if (setting.code === 'set_attr_alternative')
      for (const value of vectorAt(setting, 1)) this.checkValue(value, attribute, reporter);
    else if (!this.valueSets.get(attribute)?.has(textAt(setting, 1))) {
      for (const value of textAt(setting, 1).split(','))
        if (value.trim() !== '*') this.checkText(value.trim(), spanOfField(setting, 1), attribute, reporter);
    }
    return true;
  }

  checkValue(value: Rtx, attribute: Attribute, reporter: Reporter): void {
    const { code, place } = value;
    if (code === 'const_string') {
      if (textAt(value, 0) !== '*') this.checkText(textAt(value, 0), spanOfField(value, 0), attribute, reporter);
      return;
    }
    const name = quote(attribute.name);
    if (code === 'if_then_else' || code === 'cond') {
      const arms = code === 'cond' ? vectorAt(value, 0) : [rtxAt(value, 0), rtxAt(value, 1)];
      if (arms.length % 2 === 1)
        return reporter.error(arms.at(-1)!.place, 'a cond pairs tests with values, and this one is left over');
      arms.forEach((arm, at) =>
        at % 2 === 0 ? this.checkTest(arm, attribute, reporter) : this.checkValue(arm, attribute, reporter),
      );
      this.checkValue(value.fields.at(-1) as Rtx, attribute, reporter);
    } else if (code === 'attr') {
      const other = this.use(value, attribute, reporter);
      if (other && !other.values !== !attribute.values) {
        reporter.error(
          place,
          `${name} cannot take the value of ${quote(other.name)}, since only one of them is numeric`,
        );
      }
    } else if (attribute.values && (code === 'const_int' || ARITHMETIC.has(code))) {
      reporter.error(place, `attribute ${name} is not numeric, so its value cannot be a ${code}`);
    } else if (code === 'const_int') {
      if ((value.fields[0] as bigint) < 0n) reporter.error(place, `attribute ${name} cannot be negative`);
    } else if (ARITHMETIC.has(code) || BITWISE.has(code)) {
      for (const operand of value.fields) this.checkValue(operand as Rtx, attribute, reporter);
    } else if (code === 'nil') reporter.error(place, `a value for attribute ${name} is missing here`);
    else if (code !== 'symbol_ref') reporter.error(place, `${quote(code)} cannot give a value to attribute ${name}`);
  }

  /** `owner` is the attribute whose value depends on the test, if any. */
  checkTest(test: Rtx, owner: Attribute | undefined, reporter: Reporter): void {
    const { code, place } = test;
    if (code === 'eq_attr') this.checkEquality(test, owner, reporter);
    else if (code === 'and' || code === 'ior' || code === 'not') {
      for (const operand of test.fields) this.checkTest(operand as Rtx, owner, reporter);
    } else if (CODES.get(code)!.kind === 'comparison') {
      walk(test, (node) => node.code === 'attr' && this.use(node, undefined, reporter));
    } else if (code === 'match_operand' && owner?.isConstant) {
      reporter.error(place, `attribute ${quote(owner.name)} is constant, so it cannot test an operand`);
    } else if (code === 'nil') reporter.error(place, 'a test is missing here');
    else if (
      !['match_operand', 'match_test', 'attr_flag', 'const_int'].includes(code) &&
      !(code === 'symbol_ref' && owner?.isConstant)
    ) {
      reporter.error(place, `${quote(code)} cannot be a test of attributes`);
    }
  }

  private checkEquality(test: Rtx, owner: Attribute | undefined, reporter: Reporter): void {
    const span = spanOfField(test, 1);
    const values = splitList(textAt(test, 1))
      .map((value) => (value[0] === '!' ? value.replace(/^!+\s*/, '') : value))
      .filter((value) => value !== '');
    if (textAt(test, 0) === 'alternative' && !this.attributes.has('alternative')) {
      const odd = values.find((value) => !/^\d+$/.test(value));
      if (odd)
        reporter.warning(
          'alternative-not-a-number',
          spanOfWord(span, odd),
          `${quote(odd)} is not the number of an alternative`,
        );
      return;
    }
    const attribute = this.use(test, owner, reporter);
    if (attribute) for (const value of values) this.checkText(value, span, attribute, reporter);
  }

  private checkText(text: string, within: Span, attribute: Attribute, reporter: Reporter): void {
    const { name, values, span } = attribute;
    if (!values) {
      if (!/^\d*$/.test(text))
        reporter.error(
          spanOfWord(within, text),
          `attribute ${quote(name)} is numeric, but ${quote(text)} is no number`,
        );
      return;
    }
    let known = this.valueSets.get(attribute);
    if (!known) this.valueSets.set(attribute, (known = new Set(values)));
    if (known.has(text)) return;
    const message = `attribute ${quote(name)} has no value ${quote(text)}`;
    reporter.unknown(spanOfWord(within, text), message, text, () => values, note(span, 'its values are listed here'));
  }

  private use(reference: Rtx, owner: Attribute | undefined, reporter: Reporter): Attribute | undefined {
    const span = spanOfField(reference, 0);
    const attribute = this.find(textAt(reference, 0), span, reporter);
    if (attribute && owner?.isConstant && !attribute.isConstant) {
      reporter.error(
        span,
        `attribute ${quote(owner.name)} is constant, so it cannot depend on ${quote(attribute.name)}, which is not`,
      );
    }
    return attribute;
  }

  private find(name: string, within: Span, reporter: Reporter): Attribute | undefined {
    const attribute = this.attributes.get(name);
    if (!attribute)
      reporter.unknown(spanOfWord(within, name), `unknown attribute ${quote(name)}`, name, () =>
        this.attributes.keys(),
      );
    return attribute;
  }
}
