// The prototypes that GCC knows without a header.
import type { FunctionType, Type } from '../types';
import { type BasicTypes, DOUBLE, FLOAT, INT, VOID } from './basic-types';
import { qualified } from './type-rules';

const ON_ONE_FLOAT = `acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp2 expm1 fabs floor lgamma log
  log10 log1p log2 logb nearbyint rint round sin sinh sqrt tan tanh tgamma trunc`;

/** By result and parameters. `real` makes three functions: for `double`, and with a suffix for the other two. */
const PROTOTYPES: Readonly<Record<string, string>> = {
  'void:': 'abort',
  'void: int': 'exit _exit _Exit',
  'void: pointer': 'free',
  'void: pointer size': 'bzero',
  'void: pointer pointer size': 'bcopy',
  'int: int': `abs ffs putchar isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace
    isupper isxdigit toascii tolower toupper`,
  'int: long': 'ffsl',
  'int: longlong': 'ffsll',
  'long: long': 'labs imaxabs',
  'longlong: longlong': 'llabs',
  'pointer: size': 'malloc alloca',
  'pointer: size size': 'calloc aligned_alloc',
  'pointer: pointer size': 'realloc',
  'pointer: pointer pointer size': 'memcpy memmove mempcpy',
  'pointer: pointer int size': 'memset memchr',
  'int: pointer pointer size': 'memcmp bcmp',
  'size: text': 'strlen',
  'size: text size': 'strnlen',
  'size: text text': 'strspn strcspn',
  'int: text': 'puts',
  'int: text text': 'strcmp strcasecmp',
  'int: text text size': 'strncmp strncasecmp',
  'string: text': 'strdup',
  'string: text size': 'strndup',
  'string: text int': 'strchr strrchr index rindex',
  'string: text text': 'strstr strpbrk',
  'string: string text': 'strcpy stpcpy strcat',
  'string: string text size': 'strncpy stpncpy strncat',
  'int: text ...': 'printf scanf',
  'int: string text ...': 'sprintf',
  'int: text text ...': 'sscanf',
  'int: string size text ...': 'snprintf',
  'int: pointer text ...': 'fprintf fscanf',
  'int: int pointer': 'fputc putc',
  'int: text pointer': 'fputs',
  'size: pointer size size pointer': 'fwrite',
  'real: real': ON_ONE_FLOAT,
  'real: real real': 'atan2 copysign fdim fmax fmin fmod hypot nextafter pow remainder',
  'real: real real real': 'fma',
  'real: real int': 'ldexp scalbn',
  'real: real pointer': 'frexp modf',
  'int: real': 'ilogb',
  'long: real': 'lrint lround',
  'longlong: real': 'llrint llround',
};

const SIGNATURES = new Map(
  Object.entries(PROTOTYPES).flatMap(([signature, names]) => {
    const variants: Record<string, string> = signature.includes('real')
      ? { '': 'double', f: 'float', l: 'longdouble' }
      : { '': '' };
    return Object.entries(variants).flatMap(([suffix, real]) =>
      names.split(/\s+/).map((name) => [name + suffix, signature.replaceAll('real', real)] as const),
    );
  }),
);

export function libraryType(name: string, types: BasicTypes): FunctionType | undefined {
  const words = SIGNATURES.get(name)?.match(/\w+|\.{3}/g);
  if (!words) return undefined;
  const meanings: Record<string, Type> = {
    void: VOID,
    int: INT,
    long: types.named('long'),
    longlong: types.named('long long'),
    size: types.size,
    float: FLOAT,
    double: DOUBLE,
    longdouble: types.longDouble,
    pointer: types.pointerTo(VOID),
    string: types.pointerTo(types.char),
    text: types.pointerTo(qualified(types.char, { isConst: true })),
  };
  const [result, ...parameters] = words.filter((word) => word !== '...').map((word) => meanings[word]);
  return { kind: 'function', result, parameters, isVariadic: words.includes('...') };
}

export const neverReturns = (name: string): boolean => /^(?:abort|exit|_exit|_Exit)$/.test(name);

export const returnsTwice = (name: string): boolean => /^(?:_{0,2}(?:sig)?setjmp|savectx|vfork|getcontext)$/.test(name);
