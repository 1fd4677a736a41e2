import { TARGETS, failureOf, runC } from '../support/compile';

const LIBGOMP = `void GOMP_parallel(void (*)(void *), void *, unsigned, unsigned);
  int omp_get_thread_num(void), omp_get_num_threads(void), printf(const char *, ...);`;

const RACE = `${LIBGOMP} volatile int total;
  void add(void *unused) { for (int i = 0; i < 200; i++) total++; }
  int main(void) { GOMP_parallel(add, 0, 4, 0); printf("%d", total); }`;

const teamOf = (asked: number) => `${LIBGOMP}
  void inner(void *at) { *(int *)at += 100 * omp_get_num_threads() + 1000 * omp_get_thread_num(); }
  void note(void *data) {
    int *sizes = data, own[50];
    for (int i = 0; i < 50; i++) own[i] = omp_get_thread_num();
    GOMP_parallel(inner, sizes + own[7], 3, 0);
    sizes[omp_get_thread_num()] += omp_get_num_threads() + own[49] - omp_get_thread_num();
  }
  int main(void) {
    int sizes[5] = {0};
    GOMP_parallel(note, sizes, ${asked}, 0);
    for (int i = 0; i < 5; i++) printf("%d ", sizes[i]);
    printf("%d/%d", omp_get_thread_num(), omp_get_num_threads());
  }`;

test.each(TARGETS)('on %s each thread has its number, stack and registers, and no team of its own', async (target) => {
  expect((await runC(teamOf(3), target)).output).toBe('103 103 103 0 0 0/1');
  expect((await runC(teamOf(0), target, '0')).output).toBe('104 104 104 104 0 0/1');
  expect((await runC(teamOf(5), target, '2', { threadLimit: 2 })).output).toBe('102 102 0 0 0 0/1');
});

test('a race loses updates, in a way that the seed decides', async () => {
  const totalOf = async (options: object) => Number((await runC(RACE, 'rv64', '2', options)).output);
  const totals = [];
  for (const seed of [0, 1, 2, 3, 2 ** 40]) totals.push(await totalOf({ seed }));
  expect(Math.max(...totals)).toBeLessThan(800);
  expect(new Set(totals).size).toBeGreaterThan(3);
  expect(await totalOf({})).toBe(totals[1]);
  expect(await totalOf({ threadLimit: 1 })).toBe(200);
});

test('the instructions of a team add up, and its cycles pass at once', async () => {
  const [one, four] = [await runC(RACE, 'rv64', '2', { threadLimit: 1 }), await runC(RACE)];
  expect(four.instructions).toBeGreaterThan(3.8 * one.instructions);
  expect(four.cycles).toBe(one.cycles);
});

test.each([
  ['a bad access', '*(int *)data = 1;', /status 139\ntest.c:3:.*null pointer/],
  ['an endless loop', 'for (;;);', /status 124/],
  [
    'a full stack',
    'volatile char large[3 << 20]; for (int i = 0; i < 999; i++) large[i] = 1;',
    /overflowed in a team of 4/,
  ],
  ['exit', 'if (omp_get_thread_num() == 2) exit(9);', /^status 9\n$/],
])('%s in a thread ends the run', async (_, body, message) => {
  const source = `${LIBGOMP} void exit(int);
    void work(void *data) { ${body} }
    int main(void) { GOMP_parallel(work, 0, 4, 0); }`;
  expect(failureOf(await runC(source, 'rv64', '2', { steps: 50_000 }))).toMatch(message);
});

test.each([{ seed: -1 }, { seed: 0.5 }, { threadLimit: 0 }])('%j is a wrong call', async (options) => {
  await expect(runC(RACE, 'rv64', '2', options)).rejects.toThrow(/whole number/);
});
