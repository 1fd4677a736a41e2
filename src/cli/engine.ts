import { setFlagsFromString } from 'node:v8';

/**
 * The generator runs for about a second, in many small functions. By default V8 spends more time optimizing them than
 * they take to run, on the cores that the automata need.
 */
const FOR_SHORT_RUNS = [
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=120',
  '--interrupt-budget=200000',
  '--baseline-batch-compilation-threshold=256',
];

/** Nearly all that is read stays alive, so a young generation that grows by steps only copies it more often. */
const FOR_GROWING_HEAPS = ['--semi-space-growth-factor=16', '--heap-growing-percent=200'];

/** Flags mean what they do here only in the versions of V8 that were measured, and an unknown one prints an error. */
const IS_MEASURED = process.versions.v8.startsWith('11.');

/** To be called once the code is loaded, since V8 refuses bytecode that was stored under other flags. */
function tune(...flags: string[]): void {
  if (IS_MEASURED) setFlagsFromString(flags.join(' '));
}

/** One run leaves little to collect before it ends. Under `--watch` each leaves all that it made. */
export const tuneForGenerating = (isWatching: boolean): void =>
  tune(...FOR_SHORT_RUNS, ...FOR_GROWING_HEAPS, ...(isWatching ? [] : ['--heap-growing-percent=400']));

/** The compiler's time is spread as thinly as the generator's. */
export const tuneForCompiling = (): void => tune(...FOR_SHORT_RUNS, ...FOR_GROWING_HEAPS);

/** The simulator may spend minutes in a few functions, which are worth optimizing in full. */
export const tuneForRunning = (): void => tune(...FOR_GROWING_HEAPS);
