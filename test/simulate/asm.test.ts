import { runC } from '../support/compile';

/** `%1` is -2, and `%2` is its address. */
const program = (template: string) => `int printf(const char *, ...);
  int main(void) {
    long result, input = -2;
    __asm__ ("${template}" : "=&r"(result) : "r"(input), "r"(&input) : "memory", "cc");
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
])('on %s, %s gives %s', async (target, template, output) => {
  expect(await runC(program(template), target)).toMatchObject({ output, diagnostics: [] });
});
