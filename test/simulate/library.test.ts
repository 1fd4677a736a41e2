import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TARGETS, failureOf, runC } from '../support/compile';

const read = (name: string) => readFileSync(join(__dirname, 'programs', name), 'utf8');

describe.each(TARGETS)('the library on %s', (target) => {
  // NAME.out is what the program prints when it is linked with glibc.
  test.each(['formats', 'library'])('%s.c prints what it does with glibc', async (name) => {
    const ran = await runC(read(`${name}.c`), target, '0');
    expect(failureOf(ran)).toBe('');
    expect(ran.output).toBe(read(`${name}.out`));
  });

  test('gives main its arguments, keeps the streams apart, and ends with the low byte of the status', async () => {
    const source = `extern void *stderr; int fprintf(void *, const char *, ...), puts(const char *);
      int main(int argc, char **argv) { puts(argv[2]); fprintf(stderr, "%d %d", argc, !argv[argc]); return 258; }`;
    const ran = await runC(source, target, '2', { arguments: ['one', 'zwölf'] });
    expect(ran).toMatchObject({ status: 2, output: 'zwölf\n', errorOutput: '3 1', diagnostics: [] });
  });

  test('has time, the texts of errors, an empty input and the byte order of networks', async () => {
    const source = `int printf(const char *, ...), getchar(void); long clock(void), time(long *); char *strerror(int);
      unsigned htonl(unsigned); unsigned short ntohs(unsigned short);
      int main(void) {
        long start = clock(), now = 1;
        for (volatile int i = 0; i < 1000; i++);
        time(&now);
        printf("%d %ld %d %x %x %s, %s", clock() > start, now, getchar(), htonl(0x10203f4), ntohs(0x1f2), strerror(2), strerror(-1));
      }`;
    expect((await runC(source, target)).output).toBe(
      '1 0 -1 f4030201 f201 No such file or directory, Unknown error -1',
    );
  });

  test('has the functions of libgcc', async () => {
    const source = `int __divsi3(int, int), __ltdf2(double, double), __gedf2(double, double), __fixdfsi(double);
      unsigned long __umoddi3(long, long); double __subdf3(double, double), __floatunsidf(int), __extendsfdf2(float);
      float __floatdisf(long); int printf(const char *, ...); volatile double zero;
      int main(void) {
        printf("%d %lu %g %g %g %d ", __divsi3(-7, 2), __umoddi3(-1, 10), __subdf3(1, 3), __floatunsidf(-1), __extendsfdf2(.5f), __fixdfsi(-2.9));
        printf("%d %d %d %a", __ltdf2(1, 2) < 0, __ltdf2(zero / zero, 2) < 0, __gedf2(zero / zero, 2) >= 0, __floatdisf(0x1000001000000001));
      }`;
    expect((await runC(source, target)).output).toBe('-3 5 -2 4.29497e+09 0.5 -2 1 0 0 0x1.000002p+60');
  });

  test('sorts an array on the stack while the comparison makes the stack grow', async () => {
    const source = `void qsort(void *, unsigned long, unsigned long, int (*)(int *, int *));
      int compare(int *a, int *b) { volatile char room[100000]; room[0] = *a - *b; return (signed char)room[0]; }
      int main(void) { int a[] = {3, 1, 2}; qsort(a, 3, sizeof *a, compare); return a[0] * 100 + a[1] * 10 + a[2]; }`;
    expect((await runC(source, target)).status).toBe(123);
  });

  test('uses the addresses of freed blocks again in the end', async () => {
    const source = `void *calloc(unsigned long, unsigned long), free(void *);
      int main(void) {
        for (int i = 0; i < 300; i++) { char *p = calloc(8, 1 << 20); if (!p || p[9]) return 1; p[9] = 1; free(p); }
      }`;
    expect(failureOf(await runC(source, target))).toBe('');
  });
});
