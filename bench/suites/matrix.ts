import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandArgs } from '../../conformance/machgen';
import { runChecked } from '../../conformance/support/process';
import { inScratch } from '../../conformance/support/scratch';
import type { Suite } from '../../conformance/support/suite';
import type { Options } from '../options';
import { hardware, markdownTable, median } from '../report';

const ORDER = 1000;
const LEAST_SPEEDUP = 2;

/** The textbook loops over column-major matrices, in the ways that people write them. */
const PRODUCTS: Readonly<Record<string, string>> = {
  'pointers, c[i + j * n] +=': `void product(int n, double *a, double *b, double *c) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i + j * n] += a[i + k * n] * b[k + j * n];
}`,
  'pointers, a scalar sum': `void product(int n, double *a, double *b, double *c) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int k = 0; k < n; k++)
        sum += a[i + k * n] * b[k + j * n];
      c[i + j * n] = sum;
    }
}`,
  'variable-length arrays, cleared first': `void product(int n, double a[n][n], double b[n][n], double c[n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      c[j][i] = 0;
      for (int k = 0; k < n; k++)
        c[j][i] += a[k][i] * b[j][k];
    }
}`,
};

/** Prints the seconds of the product alone, and a hash of each byte of the result. */
const DRIVER = `#include <stdio.h>
#include <stdlib.h>
#include <time.h>
void product(int n, void *a, void *b, void *c);
int main(void) {
  size_t n = ${ORDER};
  double *a = malloc(n * n * 8), *b = malloc(n * n * 8), *c = malloc(n * n * 8);
  for (size_t i = 0; i < n * n; i++) a[i] = 1.0 / (1 + i % 97), b[i] = 0.1 * (i % 89) - 3, c[i] = 0;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  product(n, a, b, c);
  clock_gettime(CLOCK_MONOTONIC, &end);
  unsigned long long hash = 0;
  for (size_t i = 0; i < n * n * 8; i++) hash = hash * 1000003 + ((unsigned char *)c)[i];
  printf("%f %llx\\n", end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9, hash);
}
`;

interface Timing {
  seconds: number;
  hash: string;
}

function compare(source: string, runs: number): Promise<Timing[]> {
  return inScratch(async (cwd) => {
    writeFileSync(join(cwd, 'driver.c'), DRIVER);
    writeFileSync(join(cwd, 'original.c'), `${source}\n`);
    const args = commandArgs(['loops', 'original.c', '--target', 'aarch64', '--emit-c', 'printed.c']);
    await runChecked(process.execPath, args, { cwd });
    const timings: Timing[] = [];
    for (const name of ['original', 'printed']) {
      // Where the host has a fused multiply-add, only one of the two might get it.
      await runChecked('gcc', ['-O2', '-ffp-contract=off', 'driver.c', `${name}.c`, '-o', name], { cwd });
      const lines: string[][] = [];
      for (let run = 0; run < runs; run++)
        lines.push((await runChecked(join(cwd, name), [], { cwd })).stdout.trim().split(' '));
      timings.push({ seconds: median(lines.map(([seconds]) => Number(seconds))), hash: lines[0][1] });
    }
    return timings;
  });
}

export const matrix: Suite<Options> = {
  name: 'matrix',
  description: 'a column-major matrix product beside the C that `loops --emit-c` prints for it, built with gcc -O2',

  async run({ runs }) {
    const results: { name: string; before: number; after: number; isEqual: boolean }[] = [];
    for (const [name, source] of Object.entries(PRODUCTS)) {
      console.error(`Timing ${name}`);
      const [original, printed] = await compare(source, runs);
      results.push({ name, before: original.seconds, after: printed.seconds, isEqual: original.hash === printed.hash });
    }
    const rows = results.map(({ name, before, after, isEqual }) => [
      name,
      `${before.toFixed(2)} s`,
      `${after.toFixed(2)} s`,
      (before / after).toFixed(1),
      isEqual ? 'equal' : 'different',
    ]);
    console.log(`\n${markdownTable(['product', 'original', 'printed', 'speedup', 'result'], rows)}\n`);
    console.log(`Measured on ${hardware()}.`);
    console.log(
      `Doubles, of order ${ORDER}; times of the product alone, ${runs === 1 ? 'of one run' : `the median of ${runs} runs`}.`,
    );

    const least = Math.min(...results.map(({ before, after }) => before / after));
    const areEqual = results.every(({ isEqual }) => isEqual);
    return {
      passed: least >= LEAST_SPEEDUP && areEqual,
      summary:
        `the printed C is at least ${least.toFixed(1)} times as fast (${LEAST_SPEEDUP} needed), ` +
        `with ${areEqual ? 'equal' : 'different'} results`,
    };
  },
};
