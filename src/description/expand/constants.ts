// define_constants, define_enum, define_c_enum and define_conditions.
import type { Span } from '../../source/file';
import { Fault, note, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import { asPair, asText, asVector, asWord, expectAtMost, valueOf } from '../syntax/shapes';
import type { List } from '../syntax/tree';
import { readInteger } from './literals';
import type { Definitions } from './scope';

function defineConstant(
  definitions: Definitions,
  [name, value, span, enumName]: [name: string, value: string, span: Span, enumName?: string],
  reporter: Reporter,
): void {
  const first = definitions.constants.get(name);
  if (!first) definitions.constants.set(name, { name, span, time: definitions.tick(), value, enumName });
  else if (first.value !== value || enumName !== undefined || first.enumName !== undefined) {
    reporter.redefinition('constant', name, span, first.span);
  }
}

export function defineConstants(form: List, definitions: Definitions, reporter: Reporter): void {
  expectAtMost(form, 1);
  for (const item of asVector(form.items[0], form)) {
    const [name, value] = asPair(item, 'a pair (NAME VALUE)');
    defineConstant(definitions, [name.text, asWord(value, item, 'a number or a name').text, name], reporter);
  }
}

/** An enum may be continued by later forms of the same name. */
export function defineEnum(form: List, definitions: Definitions, reporter: Reporter): void {
  expectAtMost(form, 2);
  const span = asText(form.items[0], form);
  const enumName = valueOf(span);
  const isAttributeType = form.head!.text === 'define_enum';
  const type = definitions.enums.get(enumName) ?? { span, isAttributeType, values: [] };
  if (type.isAttributeType !== isAttributeType) {
    const message = `enum ${quote(enumName)} cannot be defined by both define_enum and define_c_enum`;
    throw new Fault(span, message, note(type.span, 'the first definition is here'));
  }
  definitions.enums.set(enumName, type);

  let next = BigInt(type.values.length);
  for (const item of asVector(form.items[1], form)) {
    const [word, given] = item.type === 'word' ? [item] : asPair(item, 'a name, or a pair (NAME VALUE)');
    if (given) {
      const scope = definitions.now();
      next = readInteger(scope.resolve(asWord(given, item, 'an integer')), given, scope, reporter) ?? next;
      if (BigInt.asIntN(65, next) !== next) throw new Fault(given, 'the value of an enum must fit 64 bits');
    }
    const name = isAttributeType ? `${enumName}_${word.text}`.toUpperCase() : word.text;
    defineConstant(definitions, [name, String(next++), word, enumName], reporter);
    type.values.push(word.text);
  }
}

export function defineConditions(form: List, definitions: Definitions, reporter: Reporter): void {
  expectAtMost(form, 1);
  for (const item of asVector(form.items[0], form)) {
    const [word, text] = asPair(item, 'a pair (VALUE "CONDITION")');
    const scope = definitions.now();
    const value = readInteger(scope.resolve(word), word, scope, reporter) ?? -1n;
    const condition = valueOf(asText(text, item));
    // -1 means that the value is known only when the compiler runs.
    if (value < 0n || condition === '') definitions.conditions.delete(condition);
    else definitions.conditions.set(condition, value !== 0n);
  }
}
