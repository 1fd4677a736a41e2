import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { type BasicTypes, DOUBLE, FLOAT, INT, INT128 } from '../meaning/basic-types';
import { Refusal } from '../meaning/faults';
import { encodeFraction, type Fraction, hasFormat, timesPowerOfTwo } from '../meaning/floats';
import type { Token } from '../read/token';
import type { Expression } from '../tree';
import { rangeOf } from '../types';

const SMALL = /^(?:0|[1-9]\d{0,8})$/;
const INTEGER = /^(0[xX][\da-fA-F]+|0[bB][01]+|0[0-7]*|[1-9]\d*)([uU]?(?:ll|LL|[lL])?|(?:ll|LL|[lL])[uU])$/;
const DECIMAL = /^(?=\d*[.e])(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?([fld]?)$/i;
const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)([fl]?)$/i;
/** Beyond this, every format has overflowed or underflowed. */
const MAX_EXPONENT = 20_000;

export function numberOf(token: Token, types: BasicTypes): Expression {
  const { text } = token;
  if (SMALL.test(text)) return { kind: 'integer', value: BigInt(text), type: INT, span: token };
  const whole = INTEGER.exec(text);
  if (whole) return integerOf(whole[1], whole[2].toLowerCase(), token, types);
  const match = HEXADECIMAL.exec(text) ?? DECIMAL.exec(text);
  if (match) return floatOf(match, token, types);
  if (/[\d.][ufl]*[ij][ufl]*$/i.test(text)) throw new Refusal(token, 'an imaginary (_Complex) constant');
  if (/[\d.](?:f\d+x?|d[fdl]|[qw])$/i.test(text)) throw new Refusal(token, `the floating type of ${quote(text)}`);
  throw new Fault(token, `${quote(text)} is not a valid number`);
}

function integerOf(digits: string, suffix: string, span: Token, types: BasicTypes): Expression {
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const isUnsigned = suffix.includes('u');
  const leastRank = types.integers.indexOf(INT) + 2 * suffix.replace('u', '').length;
  const type = types.integers
    .slice(leastRank)
    .filter(({ isSigned }) => (isSigned ? !isUnsigned : isUnsigned || digits.startsWith('0')))
    .find((candidate) => value <= rangeOf(candidate)[1]);
  if (type) return { kind: 'integer', value, type, span };
  if (value >> 64n) throw new Fault(span, `${quote(span.text)} is too large for any integer type`);
  // GCC gives it the type __int128, so it serves only where it is converted at once.
  return { kind: 'integer', value, type: INT128, span };
}

function floatOf(
  [text, whole, part = '', power = '0', suffix]: RegExpExecArray,
  span: Token,
  types: BasicTypes,
): Expression {
  const isHexadecimal = /^0x/i.test(text);
  const type = /f/i.test(suffix) ? FLOAT : /l/i.test(suffix) ? types.longDouble : DOUBLE;
  if (!hasFormat(type.size)) throw new Refusal(span, "the type 'long double'");
  const limit = MAX_EXPONENT + 4 * text.length;
  const exponent = Math.max(-limit, Math.min(limit, Number(power))) - part.length * (isHexadecimal ? 4 : 1);
  const digits = { numerator: BigInt(`${isHexadecimal ? '0x' : ''}0${whole}${part}`), denominator: 1n };
  const fraction = isHexadecimal ? timesPowerOfTwo(digits, exponent) : timesPowerOfTen(digits.numerator, exponent);
  return { kind: 'float', bits: encodeFraction(fraction, type.size), type, span };
}

function timesPowerOfTen(numerator: bigint, power: number): Fraction {
  const factor = 10n ** BigInt(Math.abs(power));
  return power < 0 ? { numerator, denominator: factor } : { numerator: numerator * factor, denominator: 1n };
}
