// Places where the grammar needs a value, or a constant one.
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { addressOfPlace } from '../meaning/addresses';
import { isBitField } from '../meaning/bit-fields';
import { valueOf } from '../meaning/conversions';
import { refuseType } from '../meaning/faults';
import { convert } from '../meaning/fold';
import { integer, isPlace, zeroOf } from '../meaning/nodes';
import { innermostElement } from '../meaning/type-rules';
import type { Expression, Store } from '../tree';
import { isScalar, sizeOf } from '../types';
import type { Parser } from './parser';
import { parseText } from './strings';

/** As `valueOf`. In a static initializer, GCC also reads constant objects. */
export function operand(p: Parser, expression: Expression): Expression {
  return (p.isInStaticInitializer && knownContent(p, expression)) || valueOf(expression, p.types);
}

function knownContent(p: Parser, place: Expression): Expression | undefined {
  const { type, span } = place;
  const address = isPlace(place) && isScalar(type) && !type.isVolatile && !isBitField(place) && addressOfPlace(place);
  const entity = address && address.base && 'linkage' in address.base && p.symbols.entities.get(address.base);
  if (!entity) return undefined;
  const element = innermostElement(entity.symbol.type);
  const [start, size] = [Number(address.addend), sizeOf(type)];
  if (entity.units) {
    const unit = size === sizeOf(element) && type.kind === 'integer' ? entity.units[start / size] : undefined;
    return unit === undefined ? undefined : integer(unit, type, span);
  }
  if (!entity.stores || !(element.isConst || entity.isLiteral)) return undefined;
  const store = firstEndingAfter(entity.stores, start);
  if (!store || store.offset >= start + size) return zeroOf(type, span);
  const { offset, value } = store;
  return offset === start && value.type.kind === type.kind && sizeOf(value.type) === size
    ? convert(value, type)
    : undefined;
}

function firstEndingAfter(stores: readonly Store[], at: number): Store | undefined {
  let [low, high] = [0, stores.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stores[middle].offset + sizeOf(stores[middle].value.type) > at) high = middle;
    else low = middle + 1;
  }
  return stores.at(low);
}

export const parseValue = (p: Parser): Expression => operand(p, p.grammar.expression(p));

export const parseArgument = (p: Parser): Expression => operand(p, p.grammar.assignment(p));

export function asIntegerConstant(value: Expression, what: string, span = value.span): bigint {
  if (value.kind === 'integer' && value.type.kind !== 'pointer') return value.value;
  const { type } = value.kind === 'convert' ? value.operand : value;
  throw type.kind === 'opaque' ? refuseType(span, type) : new Fault(span, `${what} must be an integer constant`);
}

export function parseIntegerConstant(p: Parser, what: string): bigint {
  const span = p.token;
  return asIntegerConstant(p.nested(p.grammar.conditional), what, span);
}

export function parseStaticAssertion(p: Parser): void {
  const keyword = p.next();
  p.expect('(');
  const holds = parseIntegerConstant(p, 'the condition of a static assertion');
  const reason = p.accept(',') ? `: ${quote(parseText(p).text)}` : '';
  p.expect(')');
  p.expect(';');
  if (!holds) p.reporter.error(keyword, `this static assertion fails${reason}`);
}
