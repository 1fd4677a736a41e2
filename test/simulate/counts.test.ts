import { failureOf, runC } from '../support/compile';

const withAsm = (text: string) =>
  `int main(void) { __asm__ volatile ("${text}" ::: "t0", "t1", "t2", "t3"); return 0; }`;

async function costOf(text: string) {
  const [ran, empty] = [await runC(withAsm(text)), await runC(withAsm(''))];
  expect(failureOf(ran)).toBe('');
  return { instructions: ran.instructions - empty.instructions, cycles: ran.cycles - empty.cycles };
}

test('an insn of several instructions counts as several', async () => {
  expect((await costOf('li t0, 1')).instructions).toBe(1);
  expect((await costOf('li t0, 0x12345678')).instructions).toBe(2);
});

test('an asm may loop through its own labels', async () => {
  expect((await costOf('li t0, 10; 1: addi t0, t0, -1; beqz t0, 1f; j 1b; 1:')).instructions).toBe(30);
});

test('an insn waits for the registers that it reads', async () => {
  const chained = await costOf('mul t0, t1, t1; mul t0, t0, t0; mul t0, t0, t0');
  const independent = await costOf('mul t0, t1, t1; mul t2, t1, t1; mul t3, t1, t1');
  expect(chained.instructions).toBe(independent.instructions);
  expect(chained.cycles).toBeGreaterThan(independent.cycles);
});

test('an insn waits for its unit', async () => {
  const divisions = await costOf('li t1, 1; div t0, t1, t1; div t2, t1, t1; div t3, t1, t1');
  const sums = await costOf('li t1, 1; add t0, t1, t1; add t2, t1, t1; add t3, t1, t1');
  expect(divisions.cycles).toBeGreaterThan(sums.cycles + 10);
});

test('the step limit allows exactly that many instructions', async () => {
  const { instructions } = await runC(withAsm('nop'));
  expect((await runC(withAsm('nop'), 'rv64', '2', { steps: instructions })).status).toBe(0);
  expect((await runC(withAsm('nop'), 'rv64', '2', { steps: instructions - 1 })).status).toBe(124);
});
