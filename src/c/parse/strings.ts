import { Fault } from '../../source/reporter';
import { type BasicTypes, INT, UNSIGNED } from '../meaning/basic-types';
import { convert } from '../meaning/fold';
import { integer } from '../meaning/nodes';
import { decodeKeepingBytes } from '../../source/decode';
import { appendUnits, prefixOf } from '../read/escapes';
import type { Token } from '../read/token';
import type { AsmText, Expression } from '../tree';
import type { IntegerType } from '../types';
import type { Parser } from './parser';

function unitType(prefix: string, types: BasicTypes): IntegerType {
  if (prefix === 'L') return types.wchar;
  return prefix === 'U' ? UNSIGNED : prefix === 'u' ? types.named('unsigned short') : types.char;
}

export function characterOf(token: Token, types: BasicTypes): Expression {
  const type = unitType(prefixOf(token), types);
  const units: number[] = [];
  appendUnits(units, token, type.size);
  if (units.length === 0) throw new Fault(token, 'this character constant is empty');
  if (type.size > 1) return integer(units[units.length - 1], type, token);
  if (units.length === 1) return convert(integer(units[0], type, token), INT);
  return integer(
    units.reduce((value, unit) => (value << 8) | unit),
    INT,
    token,
  );
}

/** Neighbouring literals are one string. */
function readUnits(p: Parser): { units: number[]; type: IntegerType } {
  if (p.token.kind !== 'string') throw p.expected('a string');
  const tokens: Token[] = [];
  while (p.token.kind === 'string') tokens.push(p.next());
  const prefixes = new Set(tokens.map(prefixOf).filter(Boolean));
  if (prefixes.size > 1) throw new Fault(tokens[0], 'strings with different prefixes cannot be joined');
  const type = unitType([...prefixes].join(), p.types);
  const units: number[] = [];
  for (const token of tokens) appendUnits(units, token, type.size);
  return { units, type };
}

export function parseString(p: Parser): Expression {
  const span = p.token;
  const { units, type } = readUnits(p);
  units.push(0);
  return p.symbols.string(units, type, span);
}

/** A string that is text for us or the assembler, and no object. */
export function parseText(p: Parser): AsmText {
  const first = p.token;
  const { units, type } = readUnits(p);
  if (type.size > 1) throw new Fault(first, 'a wide string cannot stand here');
  const last = p.peek(-1);
  const span = last.file === first.file && last.end > first.end ? first.file.span(first.start, last.end) : first;
  const end = units.indexOf(0);
  return { text: decodeKeepingBytes(Uint8Array.from(end < 0 ? units : units.slice(0, end))), span };
}
