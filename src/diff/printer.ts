// RTL in one standard layout, so that expressions with the same meaning have the same text.
import { memoized } from '../common/collections';
import { standardC } from '../description/c-text';
import { constraintField } from '../description/patterns/model';
import { operandOf } from '../rtl/query';
import { isRtlVector } from '../runtime/match';
import type { Rtl, RtlField } from '../runtime/rtl';

export const withoutSpace = (text: string): string => text.replace(/\s+/g, '');

/** A printed pattern with its operands in brief, as `%1:SI`. */
export const sketchOf = (text: string): string =>
  text.replace(/\(match_(?:operand|scratch|dup)(:\w+)? (\d+)[^()]*\)/g, '%$2$1');

/** A leading `!` negates the whole list. */
function standardList(text: string): string {
  const list = withoutSpace(text);
  const negation = list.startsWith('!') ? '!' : '';
  const items = list.slice(negation.length).split(',');
  return items.some((item) => item.startsWith('!')) ? list : negation + [...new Set(items)].sort().join();
}

export class Printer {
  /** Iterators copy the same C many times. */
  readonly c = memoized(standardC);

  constructor(readonly nameOfUnspec: (unspec: Rtl) => string) {}

  /** Without constraints. */
  rtl(rtl: Rtl): string {
    return this.print(rtl, false);
  }

  list(list: readonly Rtl[]): string {
    return list.map((rtl) => this.rtl(rtl)).join(' ');
  }

  /** An attribute's value or test, in which the order of the operands of `and` and `ior` means nothing. */
  attribute(rtl: Rtl): string {
    return rtl.code === 'const_string' || rtl.code === 'const_int'
      ? (rtl.fields[0] as string | bigint).toString().trim()
      : this.print(rtl, true);
  }

  private print(rtl: Rtl, isUnordered: boolean): string {
    const head = rtl.mode === 'VOID' ? rtl.code : `${rtl.code}:${rtl.mode}`;
    return `(${[head, ...this.fieldsOf(rtl, isUnordered)].join(' ')})`;
  }

  private fieldsOf(rtl: Rtl, isUnordered: boolean): string[] {
    const { code, fields } = rtl;
    const print = (field: RtlField): string => {
      if (typeof field !== 'object') return typeof field === 'string' ? `"${field.trim()}"` : String(field);
      return isRtlVector(field) ? `[${field.map(print).join(' ')}]` : this.print(field, isUnordered);
    };
    if (code === 'match_test' || code === 'symbol_ref') return [`"${this.c(fields[0] as string)}"`];
    if (code === 'unspec' || code === 'unspec_volatile') return [print(fields[0]), this.nameOfUnspec(rtl)];
    if (code === 'eq_attr') return [print(fields[0]), print(standardList(fields[1] as string))];
    if (code === 'match_code') return [standardList(fields[0] as string), ...(fields[1] ? [fields[1]] : [])].map(print);
    if (isUnordered && (code === 'and' || code === 'ior')) return chainOf(rtl).map(print).sort();
    return fields.slice(0, constraintField(rtl)).map(print);
  }
}

/** The operands of nested expressions of one code. */
function chainOf(rtl: Rtl): Rtl[] {
  const operands: Rtl[] = [];
  for (const pending = [rtl]; pending.length > 0;) {
    const next = pending.pop()!;
    if (next.code === rtl.code) pending.push(operandOf(next, 0), operandOf(next, 1));
    else operands.push(next);
  }
  return operands;
}
