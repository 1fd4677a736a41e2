// Runs nests with and without their requests, in the simulator.
import { formatDiagnostic, loops, type Diagnostic } from '../../../src';
import { machineOf, runC } from '../../support/compile';
import { DECLARATIONS, MOST_N } from './random-nest';

interface Trial {
  nest: string;
  request: string;
}

/** Text with pragmas that needs no preprocessor. */
const AS_PREPROCESSED = { path: 'test.i' };

export const explain = async (source: string, options = {}) =>
  loops(source, await machineOf('rv64'), { ...AS_PREPROCESSED, ...options });

export const placeAndMessage = ({ line, column, message }: Diagnostic) => `${line}:${column}: ${message}`;

const functionOf = (name: string, { nest, request }: Trial) =>
  `void ${name}(int n) {\n${request && `#pragma machgen ${request}`}\n${nest} }\n`;

/** For each, the message that refuses it, if there is one. */
export async function refusalsOf(trials: Trial[]) {
  const source = `${DECLARATIONS}\n${trials.map((trial, at) => functionOf(`f${at}`, trial)).join('')}`;
  const { diagnostics } = await explain(source, { optimize: '0' });
  return trials.map((_, at) => diagnostics.find(({ line }) => Math.floor((line - 2) / 3) === at)?.message);
}

/** Absent if it is refused. */
export async function remarkOn(trial: Trial, optimize = '0') {
  const explained = await explain(`${DECLARATIONS}\n${functionOf('f', trial)}`, { optimize });
  return explained.loops.at(0)?.remarks.find(({ pass }) => pass === 'transform')?.text;
}

export async function outputOf(source: string, options = {}) {
  const { output, diagnostics } = await runC(source, 'rv64', '1', { ...AS_PREPROCESSED, ...options });
  return diagnostics.map(formatDiagnostic).join('') + output;
}

const HARNESS = `int printf(const char *, ...), memcmp(const void *, const void *, unsigned long);
void *memcpy(void *, const void *, unsigned long), *memset(void *, int, unsigned long);
unsigned start[48][48], a0[48][48], b0[48][48]; unsigned char seen0[sizeof seen];
void reset(void) { memcpy(a, start, sizeof a); memcpy(b, start, sizeof b); memset(seen, 0, sizeof seen); }
void compare(void (*source)(int), void (*transformed)(int)) {
  int sizes[] = { -1, 0, 2, ${MOST_N} }, same = 1;
  for (int size = 0; size < 4; size++) {
    reset(); source(sizes[size]);
    memcpy(a0, a, sizeof a); memcpy(b0, b, sizeof b); memcpy(seen0, seen, sizeof seen);
    reset(); transformed(sizes[size]);
    same &= !memcmp(a0, a, sizeof a) && !memcmp(b0, b, sizeof b) && !memcmp(seen0, seen, sizeof seen);
  }
  printf("%d\\n", same);
}`;

/** Those that visit other iterations than the source, or leave other memory. */
export async function wrongAmong(trials: Trial[], options = {}) {
  const functions = trials.map(
    (trial, at) => functionOf(`s${at}`, { ...trial, request: 'keep' }) + functionOf(`t${at}`, trial),
  );
  const calls = trials.map((_, at) => `compare(s${at}, t${at});`);
  const fill = 'for (unsigned i = 0; i < 48 * 48; i++) start[i / 48][i % 48] = i * 2654435761u;';
  const output = await outputOf(
    `${DECLARATIONS}\n${HARNESS}\n${functions.join('')}int main(void) { ${fill} ${calls.join('')} }`,
    options,
  );
  if (!/^([01]\n)*$/.test(output)) throw new Error(output);
  return trials.filter((_, at) => output[2 * at] !== '1');
}
