import type { Span } from '../../source/file';

/** A token is its own span, in the file that the user wrote. */
export interface Token extends Span {
  readonly kind: 'name' | 'keyword' | 'number' | 'character' | 'string' | 'punctuator' | 'end';
  /** Keywords and digraphs have their plain spelling. Literals keep their quotes. */
  readonly text: string;
}

const words = (text: string): string[] => text.trim().split(/\s+/);

export const STORAGE_CLASSES = new Set(words('typedef extern static auto register'));
export const QUALIFIERS = new Set(words('const volatile restrict _Atomic'));
export const TYPE_WORDS = new Set(
  words(`void char short int long float double signed unsigned _Bool _Complex __int128
    _Float16 _Float32 _Float64 _Float128 _Float32x _Float64x _Decimal32 _Decimal64 _Decimal128`),
);

const OTHER_KEYWORDS = words(`
  break case continue default do else enum for goto if inline return sizeof struct switch union while asm typeof
  _Alignas _Alignof _Generic _Noreturn _Static_assert _Thread_local
  __attribute__ __auto_type __extension__ __label__ __real__ __imag__`);

const withUnderscores = (word: string, meaning = word): [string, string][] => [
  [`__${word}`, meaning],
  [`__${word}__`, meaning],
];

/** From each spelling to the plain one. */
export const KEYWORDS = new Map<string, string>([
  ...[...STORAGE_CLASSES, ...QUALIFIERS, ...TYPE_WORDS, ...OTHER_KEYWORDS].map((word) => [word, word] as const),
  ...words('const volatile restrict signed inline asm typeof').flatMap((word) => withUnderscores(word)),
  ...withUnderscores('alignof', '_Alignof'),
  ...withUnderscores('complex', '_Complex'),
  ...words('attribute real imag').flatMap((word) => withUnderscores(word, `__${word}__`)),
  ['__thread', '_Thread_local'],
  ['__int128__', '__int128'],
]);

export const PUNCTUATORS = new Map<string, string>([
  ...words(`[ ] ( ) { } . -> ++ -- & * + - ~ ! / % << >> < > <= >= == != ^ | && || ? : ; ...
    = *= /= %= += -= <<= >>= &= ^= |= ,`).map((text) => [text, text] as const),
  ['<:', '['],
  [':>', ']'],
  ['<%', '{'],
  ['%>', '}'],
]);
