// Which text needs a preprocessor, and the macros that make another target's preprocessor stand in for ours.
import { BasicTypes } from '../meaning/basic-types';
import { type DataModel, type IntegerType, rangeOf } from '../types';
import { KEYWORDS } from './token';

const DIRECTIVE = /(?:^|\*\/)[ \t\f\v]*(?:#|%:)/m;
/** Our own pragma expands no macros, so without a comment it needs no preprocessor. */
const PLAIN_LOOP_PRAGMA = /^[ \t]*#[ \t]*pragma[ \t]+machgen\b[\w \t(),;+-]*$/gm;
const SPLICE = /\\[ \t]*\n/;
/** Predefined macros are reserved names in capitals, or name a system or a processor. */
const RESERVED_NAME = /\b(?:__\w+|_[A-Z]\w*|linux|unix)\b/g;
const NOT_A_MACRO = /^(?:__builtin_\w+|__func__|__FUNCTION__|__PRETTY_FUNCTION__)$/;

export function needsPreprocessor(text: string): boolean {
  if (DIRECTIVE.test(text.replace(PLAIN_LOOP_PRAGMA, '')) || SPLICE.test(text)) return true;
  for (const [name] of text.matchAll(RESERVED_NAME)) if (!KEYWORDS.has(name) && !NOT_A_MACRO.test(name)) return true;
  return false;
}

function limitOf(type: IntegerType): string {
  const suffix = (type.isSigned ? '' : 'U') + 'L'.repeat(type.name.split('long').length - 1);
  return `0x${rangeOf(type)[1].toString(16)}${suffix}`;
}

/** Those without a value are undefined. */
export function macrosOfModel(model: DataModel): Record<string, string | undefined> {
  const types = new BasicTypes(model);
  const { size, difference, wchar } = types;
  const [signed64, unsigned64] = [types.ofSize(8, true), types.ofSize(8, false)];
  const named = {
    SIZE: size,
    PTRDIFF: difference,
    INTPTR: difference,
    UINTPTR: size,
    WCHAR: wchar,
    INT64: signed64,
    UINT64: unsigned64,
    INT_LEAST64: signed64,
    UINT_LEAST64: unsigned64,
    INTMAX: signed64,
    UINTMAX: unsigned64,
  };
  const sizes = {
    POINTER: size.size,
    LONG: size.size,
    SIZE_T: size.size,
    PTRDIFF_T: size.size,
    LONG_DOUBLE: model.longDoubleSize,
  };
  const whenWide = model.pointerSize === 8 ? '1' : undefined;
  return Object.fromEntries<string | undefined>([
    ...Object.entries(named).flatMap(([name, type]): [string, string][] => [
      [`__${name}_TYPE__`, type.name],
      [`__${name}_MAX__`, limitOf(type)],
    ]),
    ...Object.entries(sizes).map(([name, bytes]): [string, string] => [`__SIZEOF_${name}__`, String(bytes)]),
    ['__LONG_MAX__', limitOf(types.named('long'))],
    ['__LONG_WIDTH__', String(model.pointerSize * 8)],
    ['__WCHAR_MIN__', wchar.isSigned ? '(-__WCHAR_MAX__ - 1)' : '0U'],
    ['__CHAR_UNSIGNED__', model.charIsSigned ? undefined : '1'],
    ['__LP64__', whenWide],
    ['_LP64', whenWide],
  ]);
}
