// Checks the words that stand for an integer or an rtx code, wherever they come from.
import { CODES, type Format } from '../../rtl/codes';
import type { Span } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import { closest, quote } from '../../source/wording';
import type { Scope } from './scope';

export const isInteger = (text: string): boolean => /^\s*[-+]?\d+$/.test(text);

export function readInteger(text: string, span: Span, scope: Scope, reporter: Reporter): bigint | undefined {
  if (isInteger(text)) return BigInt(text);
  if (/^[-+.]?\d/.test(text)) {
    reporter.error(span, `${quote(text)} is not a decimal integer`);
  } else {
    const { constants, iterators } = scope.definitions;
    const names = (): string[] => [...constants.keys(), ...iterators.int.keys()];
    const message = `expected an integer, but ${quote(text)} is no constant or int iterator`;
    reporter.unknown(span, message, text, names, ...scope.definedLater(text));
  }
  return undefined;
}

/** Any name can be a mode, since ports declare their own in C. */
export function readMode(name: string, span: Span, reporter: Reporter): string | undefined {
  if (/^\w+$/.test(name)) return name;
  const hint = name.includes('<')
    ? '; an attribute must stand for the whole mode'
    : name.includes(',')
      ? '; a list has no commas'
      : '';
  reporter.error(span, `${quote(name)} cannot be the name of a mode${hint}`);
  return undefined;
}

export function readCode(name: string, span: Span, scope: Scope, reporter: Reporter): Format | undefined {
  const code = CODES.get(name);
  if (code?.kind === 'internal')
    reporter.error(span, `${quote(name)} exists only inside the compiler and cannot be written here`);
  else if (code) return code.format;
  else {
    const names = (): string[] => [...CODES.keys(), ...scope.definitions.iterators.code.keys()];
    const hint = closest(name, names())
      ? ''
      : "; if it is from a newer GCC, add it to the table in machgen's src/rtl/codes.ts";
    const message = `unknown rtx code ${quote(name)}${hint}`;
    reporter.unknown(span, message, name, names, ...scope.definedLater(name));
  }
  return undefined;
}
