import { TARGETS, failureOf, runC } from '../support/compile';

const PRELUDE = [
  'void *malloc(unsigned long), free(void *), abort(void), missing(void), *memset(void *, int, unsigned long);',
  'int puts(const char *); int table[4]; volatile int zero, four = 4; extern int absent; long buffer[64];',
  'void longjmp(long *, int); int *local(void) { int x = 1; int *volatile p = &x; return p; }',
].join(' ');

/** Each goes wrong on its second line. */
const FAULTS: [body: string, status: number, message: RegExp][] = [
  ['int *volatile p = 0;\nreturn p[1];', 139, /read of 4 bytes through a null pointer/],
  ['long *volatile p = (long *)-4096000;\n*p = 1;', 139, /write of 8 bytes at a wild address/],
  ['\nreturn table[four];', 139, /offset 16 is outside 'table', which has 16 bytes/],
  ['\nreturn table[zero - 1];', 139, /offset -4 is outside 'table'/],
  ['char *volatile p = "abc";\n*p = 0;', 139, /read-only/],
  ['char *p = malloc(3);\np[3] = 0;', 139, /outside a block of the heap, which has 3 bytes/],
  ['char *p = malloc(3); free(p);\nreturn *p;', 139, /a block that has been freed/],
  ['char *p = malloc(3); free(p);\nfree(p);', 139, /already freed/],
  ['\nfree(table);', 139, /not one that 'malloc' gave/],
  ['char *p = malloc(3); memset(p, 1, 3);\nputs(p);', 139, /offset 3 is outside/],
  ['\nmemset(table, 0, four * 5);', 139, /write of 20 bytes/],
  ['int *p = local();\nreturn *p;', 139, /below the stack pointer/],
  ['void (*volatile f)(void) = 0;\nf();', 139, /call through a null pointer/],
  ['void (*volatile f)(void) = (void *)table;\nf();', 139, /where no insn starts/],
  ['\nreturn absent;', 139, /'absent', which is not defined/],
  ['\nlongjmp(buffer, 1);', 139, /'setjmp' did not fill/],
  ['\nreturn four / zero;', 136, /division by zero/],
  ['\nabort();', 134, /called 'abort'/],
  ['\nmissing();', 127, /'missing' is called/],
  ['\nfor (;;) zero = 0;', 124, /step limit, 10,000 instructions/],
  ['\n__asm__ volatile ("no_such_instruction");', 132, /asm cannot be simulated/],
  ['\n__asm__ volatile (".word 0");', 132, /'.word 0' is no instruction/],
  ['\n__asm__ volatile ("nop %y0" :: "r"(four));', 132, /cannot print '%y0'/],
];

describe.each(TARGETS)('a run on %s', (target) => {
  test.each(FAULTS)('stops at %j', async (body, status, message) => {
    const ran = await runC(`${PRELUDE} int main(void) { ${body}\nreturn 0; }`, target, '0', { steps: 10_000 });
    const errors = ran.diagnostics.filter(({ severity }) => severity === 'error');
    expect(errors).toMatchObject([{ line: 2, message: expect.stringMatching(message) }]);
    expect(ran.status).toBe(status);
  });

  test('stops when the stack overflows', async () => {
    const source = 'int f(int n) { volatile char a[1000]; a[0] = n; return f(n + 1) + a[0]; } int main() { f(0); }';
    expect(failureOf(await runC(source, target))).toMatch(/the stack, of 8 MiB, has overflowed/);
  });

  test('does not mind a missing function that is never reached', async () => {
    expect(failureOf(await runC(`${PRELUDE} int main(void) { if (zero) missing(); }`, target))).toBe('');
  });
});
