// Runs in a process of its own, beside a compiled automata.js and the walk in walk.bin, and prints what it measures.
//
//   node walk.js start STEPS      a `Start`
//   node walk.js pace RUNS        a `Pace`
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { GCProfiler } from 'node:v8';
import type { AutomataModule } from '../../conformance/modules';

export interface Start {
  /** From before the import until the last answer. */
  milliseconds: number;
}

/** During a walk through states that have been met before. Bytes are counted on the heap and in array buffers. */
interface Allocation {
  allocatedBytes: number;
  collections: number;
}

export interface Pace extends Allocation {
  issued: number;
  /** Processor time, for each run. */
  seconds: number[];
}

const load = (): AutomataModule => createRequire(__filename)('./automata.js') as AutomataModule;

/** Asks every kind of question at each step. */
function start(steps: Int32Array): Start {
  const started = performance.now();
  const tables = load();
  const state = tables.createState();
  let latest = steps.find((step) => step >= 0)!;
  for (const step of steps) {
    if (step < 0) {
      tables.advanceCycle(state);
      continue;
    }
    tables.minIssueDelay(state, step);
    tables.latency(latest, step, () => false);
    if (tables.tryIssue(state, step)) latest = step;
    tables.isDeadLocked(state);
  }
  return { milliseconds: performance.now() - started };
}

function walk({ tryIssue, advanceCycle }: AutomataModule, state: unknown, steps: Int32Array): number {
  let issued = 0;
  for (let at = 0; at < steps.length; at++) {
    if (steps[at] < 0) advanceCycle(state);
    else if (tryIssue(state, steps[at])) issued++;
  }
  return issued;
}

function bytesInUse(): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function allocationOf(tables: AutomataModule, steps: Int32Array): Allocation {
  const state = tables.createState();
  const profiler = new GCProfiler();
  globalThis.gc!();
  profiler.start();
  // Measuring allocates too, and most of all the first time.
  const [, earlier, before] = [bytesInUse(), bytesInUse(), bytesInUse()];
  walk(tables, state, steps);
  const allocatedBytes = Math.max(bytesInUse() - before - (before - earlier), 0);
  return { allocatedBytes, collections: profiler.stop().statistics.length };
}

const isLess = (one: Allocation, other: Allocation): boolean =>
  (one.collections - other.collections || one.allocatedBytes - other.allocatedBytes) < 0;

function pace(steps: Int32Array, runs: number): Pace {
  const tables = load();
  const issued = walk(tables, tables.createState(), steps);
  walk(tables, tables.createState(), steps);
  const seconds = Array.from({ length: runs }, () => {
    const before = process.cpuUsage();
    walk(tables, tables.createState(), steps);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  });

  // The optimizer may put code on the heap during any one walk, whereas what the walk allocates shows in all of them.
  const allocations = [1, 2, 3].map(() => allocationOf(tables, steps));
  return { issued, seconds, ...allocations.reduce((least, one) => (isLess(one, least) ? one : least)) };
}

const [kind, count] = process.argv.slice(2);
const steps = new Int32Array(new Uint8Array(readFileSync('walk.bin')).buffer);
console.log(JSON.stringify(kind === 'start' ? start(steps.slice(0, Number(count))) : pace(steps, Number(count))));
