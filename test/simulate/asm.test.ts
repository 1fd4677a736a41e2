import { runC } from '../support/compile';

/** `%1` is -2, and `%2` is its address. */
const program = (template: string) => `int printf(const char *, ...);
  int main(void) {
    long result, input = -2;
    __asm__ ("${template}" : "=&r"(result) : "r"(input), "r"(&input) : "memory", "cc", "9", "10");
    printf("%lx", result);
  }`;

test.each([
  ['rv64', 'lbu %0, 0(%2)', 'fe'],
  ['rv64', 'lhu %0, 0(%2)', 'fffe'],
  ['rv64', 'addw %0, %1, %1', 'fffffffffffffffc'],
  ['rv64', 'li %0, 5; sltu %0, %0, %1', '1'],
  ['aarch64', 'ldrb %w0, [%2]', 'fe'],
  ['aarch64', 'add %w0, %w1, %w1', 'fffffffc'],
  ['aarch64', 'cmp %1, #1; cset %0, hi', '1'],
  ['aarch64', 'mov %0, #3; cmp %1, %0; b.lt 1f; mov %0, #4; 1:', '3'],
  ['rv64', 'fence; fence rw, rw; fence.i; mv %0, %1', 'fffffffffffffffe'],
  ['aarch64', 'dmb ish; dsb sy; isb; mov %0, #1', '1'],
  ['aarch64', 'cmp %1, #1; csel %0, %1, %2, lt', 'fffffffffffffffe'],
  ['aarch64', 'cmp %1, #1; csneg %0, %2, %1, lo', '2'],
  ['aarch64', 'mov %0, #5; 1: subs %0, %0, #1; b.ne 1b', '0'],
  ['aarch64', 'adds %0, %1, #2; adc %0, %0, %0', '1'],
  ['aarch64', 'adds %0, %1, #0; cset %0, cs', '0'],
  ['aarch64', 'lsr %0, %1, #1; adds %0, %0, #1; b.vs 1f; mov %0, #0; 1:', '8000000000000000'],
  ['aarch64', 'cmn %1, #0; cset %0, cs', '0'],
  ['aarch64', 'cmn %1, #2; cset %0, cs', '1'],
  ['aarch64', 'tst %1, %1; cset %0, cs', '0'],
  ['aarch64', 'tst %w1, #2; cset %0, hi', '0'],
  ['aarch64', 'tst %1, #2; cset %0, gt', '1'],
  ['aarch64', 'cmp %1, #1; ccmp %1, #1, #4, eq; cset %0, eq', '1'],
  ['aarch64', 'mov %0, #7; stp %1, %0, [sp, #-16]!; ldp x9, x10, [sp], #16; sub %0, x10, x9', '9'],
  ['aarch64', 'ldpsw x9, %0, [%2]; add %0, %0, x9', 'fffffffffffffffd'],
])('on %s, %s gives %s', async (target, template, output) => {
  expect(await runC(program(template), target)).toMatchObject({ output, diagnostics: [] });
});

test.each([
  ['rv64', 'csrwi frm, 1'],
  ['aarch64', 'mrs x9, fpcr'],
])('on %s, %s is named as having no meaning', async (target, template) => {
  const { status, diagnostics } = await runC(program(template), target);
  expect(status).toBe(132);
  expect(diagnostics[0].message).toContain(`'${template}'`);
});

test('rv64 has the constraints A and S, and the modifiers %i and %a', async () => {
  const source = `long g[2] = {1, 20};
    int main(void) {
      long x[2] = {0, 3}, a, b, *p;
      asm("ld %0,%1" : "=r"(a), "+A"(x[1]));
      asm("add%i2 %0,%1,%2" : "=r"(a) : "r"(a), "rI"(4L));
      asm("lla %0,%1" : "=r"(p) : "S"(&g[1]));
      asm("ld %0,%a1" : "=r"(b) : "p"(p) : "memory");
      asm("add%i2 %0,%1,%2" : "=r"(a) : "r"(a), "rI"(b));
      return a;
    }`;
  expect(await runC(source, 'rv64')).toMatchObject({ status: 27, diagnostics: [] });
});
