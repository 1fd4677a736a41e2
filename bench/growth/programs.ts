// C programs that grow.
import { repeated, type Dimension } from './dimension';

const PROGRAM = ['code.c', '--target', 'aarch64'];
const COMMANDS = {
  '-O2': ['compile', ...PROGRAM, '-O2', '-o', 'code.s'],
  '-O3': ['compile', ...PROGRAM, '-O3', '-o', 'code.s'],
  run: ['run', ...PROGRAM],
  loops: ['loops', ...PROGRAM, '--parallel', '4', '--emit-c', 'new.c', '--emit-openscop', 'nests.scop'],
};

const GLOBALS = 'int a[4096], b[4096], c[4096], m[64][64], n = 8, one = 1;\n';
const main = (body: string): string => `${GLOBALS}int main(void) {\nint s = n;\n${body}\nreturn s == 12345;\n}\n`;
const loop = (body: string): string => `for (int i = 0; i < n; i++) { ${body} }`;

const dimension = (
  name: string,
  usual: number,
  text: (size: number) => string,
  more?: Dimension['files'],
): Dimension => ({
  name,
  usual,
  files: (size) => ({ 'code.c': text(size), ...more?.(size) }),
  commands: COMMANDS,
});

/** The loop optimizers relate each pair of a nest's accesses, and do that with each of its levels as the root. */
const withPower = (power: number, plain: Dimension): Dimension => ({
  ...plain,
  powers: { '-O3': power, loops: power },
});

export const PROGRAMS: readonly Dimension[] = [
  dimension(
    'functions with a loop',
    6,
    (size) =>
      repeated(size, (id) => `void f${id}(int *p, int *q, int n) { ${loop(`p[i] += q[i] * ${id + 3};`)} }`) +
      main(repeated(size, (id) => `f${id}(a, b, n);`)),
  ),
  dimension('statements of a function', 80, (size) =>
    main(repeated(size, (id) => `s = s * 3 + a[${id}]; b[${id}] = s;`) + loop('c[i] = s;')),
  ),
  dimension('branches of a function', 40, (size) =>
    main(repeated(size, (id) => `if (a[${id}] > s) s += ${id}; else b[${id}] = s;`) + loop('c[i] = s;')),
  ),
  dimension('arms of an else-if', 40, (size) =>
    main(repeated(size, (id) => `if (a[${id}] > s) s += b[${id}];`, '\nelse ') + loop('c[i] = s;')),
  ),
  dimension('loops of a function', 5, (size) => main(repeated(size, (id) => loop(`a[i] += b[i + ${id}]; s += c[i];`)))),
  dimension('nests of a function', 2, (size) =>
    main(repeated(size, (id) => loop(`for (int j = 0; j < n; j++) m[j][i] += a[j + ${id}] * b[i];`))),
  ),
  withPower(
    2,
    dimension('loops of a loop', 4, (size) =>
      main(`for (int t = 0; t < n; t++) {\n${repeated(size, (id) => loop(`a[i] += b[i + ${id}];`))}\n}`),
    ),
  ),
  withPower(
    4,
    dimension('depth of a nest', 2, (size) =>
      main(repeated(size, (id) => `for (int i${id} = 0; i${id} < one; i${id}++)`) + ` a[i0 + i${size - 1}] += b[i1];`),
    ),
  ),
  withPower(
    2,
    dimension('statements of a loop', 8, (size) =>
      main(loop(repeated(size, (id) => `a[i + ${16 * id}] = b[i + ${id}] * ${id + 3};`))),
    ),
  ),
  dimension('scalars of a loop', 30, (size) =>
    main(loop(`int v0 = b[i];\n${repeated(size, (id) => `int v${id + 1} = (v${id} ^ ${id}) + i;`)} a[i] = v${size};`)),
  ),
  dimension('live variables', 60, (size) =>
    main(
      repeated(size, (id) => `int v${id} = a[${id}];`) +
        loop('a[i] = b[i] + s;') +
        repeated(size, (id) => `s = s * 3 + v${id};`),
    ),
  ),
  dimension(
    'headers and globals',
    100,
    (size) => `${repeated(size, (id) => `#include "h${id}.h"`)}\n${main(repeated(size, (id) => `s += g${id}.x;`))}`,
    (size) =>
      Object.fromEntries(
        Array.from({ length: size }, (_, id) => [
          `h${id}.h`,
          `typedef struct { int x; } t${id};\nt${id} g${id} = { ${id} };\n`,
        ]),
      ),
  ),
];
