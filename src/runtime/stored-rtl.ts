// Tables hold RTL as text, which costs nothing to load, and read it when it is first needed.
import type { Rtl, RtlField } from './rtl';

/** A list of expressions, or its text. In a string of that text, a backslash only protects the next character. */
export type StoredRtl = string | readonly Rtl[];

const RTL_TOKEN = /\((\w+)(?::(\w+|"[^"\\]*(?:\\.[^"\\]*)*"))?|"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+|[)[\]]/gs;
const WIDE_CODES = ['const_int', 'const_wide_int', 'eq_attr_alt'];

const unquote = (text: string): string => (text[0] === '"' ? text.slice(1, -1).replace(/\\(.)/gs, '$1') : text);

/** An engine keeps one copy of a property's name, and so compares two of them without reading their characters. */
export const interned = (text: string): string => Object.keys({ [text]: 0 })[0]!;

export function readRtl(stored: StoredRtl): readonly Rtl[] {
  if (typeof stored !== 'string') return stored;
  const outer: RtlField[][] = [];
  let fields: RtlField[] = [];
  let isWide = false;
  for (const [token, code, mode = 'VOID'] of stored.matchAll(RTL_TOKEN)) {
    if (code !== undefined || token === '[') {
      const inner: RtlField[] = [];
      fields.push(
        code === undefined ? (inner as Rtl[]) : { code: interned(code), mode: interned(unquote(mode)), fields: inner },
      );
      outer.push(fields);
      fields = inner;
      isWide = WIDE_CODES.includes(code ?? '');
    } else if (token === ')' || token === ']') {
      fields = outer.pop()!;
      isWide = false;
    } else fields.push(token[0] === '"' ? unquote(token) : isWide ? BigInt(token) : Number(token));
  }
  return fields as Rtl[];
}
