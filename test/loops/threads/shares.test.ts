import { loops } from '../../../src';
import { failureOf, machineOf, runC } from '../../support/compile';

const product = (pragma: string) => `int printf(const char *, ...);
  float x[203][9], y[9][21], z[203][21];
  void product(int rows, int n, int m, float a[rows][n], float b[n][m], float c[rows][m]) {
    ${pragma}
    for (int i = 0; i < rows; i++)
      for (int j = 0; j < m; j++) {
        float sum = 0;
        for (int k = 0; k < n; k++) sum += a[i][k] * b[k][j];
        c[i][j] = sum;
      }
  }
  int main(void) {
    for (int i = 0; i < 203 * 9; i++) x[i / 9][i % 9] = 1.0f / (1 + i % 13), y[i % 9][i % 21] = i % 17;
    product(203, 9, 21, x, y, z);
    unsigned hash = 0;
    for (int i = 0; i < sizeof z; i++) hash = hash * 31 + ((unsigned char *)z)[i];
    printf("%u", hash);
  }`;

async function outerLoopOf(source: string) {
  return loops(source, await machineOf('aarch64'), { parallel: 2 }).loops[0];
}

test("each thread's share of a product is interchanged, and gives the same bits", async () => {
  const source = product('');
  const { threaded, remarks } = await outerLoopOf(source);
  expect(threaded).toBe(true);
  expect(remarks.filter(({ pass }) => pass === 'transform').map(({ text }) => text)).toEqual([
    expect.stringMatching(/^in each thread, interchanged the loops to 'i', 'k', 'j'/),
  ]);
  const shared = await runC(source, 'aarch64', '3', { parallel: 2 });
  expect(failureOf(shared)).toBe('');
  expect(shared.output).toBe((await runC(source, 'aarch64', '1')).output);
});

test('a nest that is to keep its order keeps it in the threads', async () => {
  expect(await outerLoopOf(product('#pragma machgen keep'))).toMatchObject({ threaded: true, transformed: false });
});
