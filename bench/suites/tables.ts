import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ModuleKind, ScriptTarget, transpileModule } from 'typescript';
import { ensureDriverCompiler, gccRecognizer, runGenautomata } from '../../conformance/gcc/automata';
import { ensureGenerators } from '../../conformance/gcc/generators';
import { prepare, type Recognizer } from '../../conformance/gcc/recognizer';
import { GCC_VERSION, descriptionOf } from '../../conformance/gcc/sources';
import { loadGenerated } from '../../conformance/load';
import { coldGenerateArgs } from '../../conformance/machgen';
import type { AutomataModule } from '../../conformance/modules';
import { runChecked } from '../../conformance/support/process';
import { inScratch } from '../../conformance/support/scratch';
import type { Suite } from '../../conformance/support/suite';
import { Dice } from '../../test/support/dice';
import type { Options } from '../options';
import { hardware, markdownTable, median } from '../report';
import type { Pace, Start } from '../tables/walk';
import { HEAVY_PORTS } from './generate';

const MOST_SIZE_SHARE = 0.25;
const MOST_START_MILLISECONDS = 50;
const MOST_PACE_RATIO = 3;
/** What measuring may itself allocate. The smallest object in every thousand steps would be four times as much. */
const MOST_ALLOCATED_BYTES = 8000;

const STEPS = 2_000_000;
const FIRST_STEPS = 1000;
const STEPS_PER_CYCLE = 4;
const NEXT_CYCLE = -1;
const WALKERS = join(__dirname, '../tables');

interface Row {
  port: string;
  gccBytes: number;
  bytes: number;
  startMilliseconds: number;
  gccNanoseconds: number;
  nanoseconds: number;
  allocatedBytes: number;
  collections: number;
}

interface UnitsModule {
  choicesOf(reservation: number): readonly { automaton: number }[];
}

/** A core is taken to be reservations that are connected by the automata they share. This has the most states. */
function largestCore({ automata, reservations }: AutomataModule, units: UnitsModule): number[] {
  const automataOf = reservations.map((_, code) => units.choicesOf(code).map(({ automaton }) => automaton));
  const cores = [...automata.keys()].map((first) => {
    const joined = new Set([first]);
    for (const automaton of joined)
      for (const own of automataOf) if (own.includes(automaton)) own.forEach((other) => joined.add(other));
    return { joined, states: [...joined].reduce((sum, automaton) => sum + (automata[automaton].states ?? 0), 0) };
  });
  const { joined } = cores.reduce((largest, core) => (core.states > largest.states ? core : largest));
  return [...reservations.keys()].filter((code) => joined.has(automataOf[code][0]));
}

function compile(path: string, output: string): void {
  const compilerOptions = { module: ModuleKind.CommonJS, target: ScriptTarget.ES2022 };
  writeFileSync(output, transpileModule(readFileSync(path, 'utf8'), { compilerOptions }).outputText);
}

/** Leaves automata.js, walk.js and walk.bin in the folder. */
async function prepareOurs(port: string, cwd: string): Promise<void> {
  await runChecked(process.execPath, coldGenerateArgs(descriptionOf(port), join(cwd, 'modules')));
  compile(join(cwd, 'modules/automata.ts'), join(cwd, 'automata.js'));
  compile(join(WALKERS, 'walk.ts'), join(cwd, 'walk.js'));
  const core = largestCore(
    loadGenerated<AutomataModule>(join(cwd, 'modules/automata.ts')),
    loadGenerated<UnitsModule>(join(cwd, 'modules/units.ts')),
  );
  const dice = new Dice(1);
  const steps = new Int32Array(STEPS).map(() => (dice.oneIn(STEPS_PER_CYCLE) ? NEXT_CYCLE : dice.pick(core)));
  writeFileSync(join(cwd, 'walk.bin'), steps);
}

async function walkOurs<Result>(cwd: string, kind: 'start' | 'pace', count: number): Promise<Result> {
  const { stdout } = await runChecked(process.execPath, ['--expose-gc', 'walk.js', kind, `${count}`], { cwd });
  return JSON.parse(stdout) as Result;
}

async function walkGcc(gcc: Recognizer, cwd: string, runs: number): Promise<Pick<Pace, 'issued' | 'seconds'>> {
  await runChecked('g++', ['-O2', ...prepare(gcc, cwd), join(WALKERS, 'walk.cc'), '-o', 'walk'], { cwd });
  const { stdout } = await runChecked(
    join(cwd, 'walk'),
    [`${gcc.latencies.length}`, gcc.collapses ? '1' : '0', `${runs}`],
    { cwd },
  );
  const [issued, ...seconds] = stdout.split(' ').map(Number);
  return { issued, seconds };
}

function measurePort(port: string, runs: number): Promise<Row> {
  return inScratch(async (cwd) => {
    console.error(`Measuring ${port}`);
    await prepareOurs(port, cwd);
    const gcc = gccRecognizer(await runGenautomata(port, descriptionOf(port)));
    const theirs = await walkGcc(gcc, cwd, runs);
    const ours = await walkOurs<Pace>(cwd, 'pace', runs);
    // Under collapse-ndfa each side may keep another outcome.
    if (Math.abs(ours.issued / theirs.issued - 1) > (gcc.collapses ? 0.05 : 0))
      throw new Error(`on ${port}, GCC issued ${theirs.issued} insns and machgen ${ours.issued}`);
    const starts: number[] = [];
    for (let run = 0; run < runs; run++) starts.push((await walkOurs<Start>(cwd, 'start', FIRST_STEPS)).milliseconds);
    return {
      port,
      gccBytes: gcc.source.length,
      bytes: statSync(join(cwd, 'modules/automata.ts')).size,
      startMilliseconds: median(starts),
      gccNanoseconds: (median(theirs.seconds) * 1e9) / STEPS,
      nanoseconds: (median(ours.seconds) * 1e9) / STEPS,
      allocatedBytes: ours.allocatedBytes,
      collections: ours.collections,
    };
  });
}

const total = (rows: Row[], figure: 'bytes' | 'gccBytes'): number => rows.reduce((sum, row) => sum + row[figure], 0);
const sizeShare = (rows: Row[]): number => total(rows, 'bytes') / total(rows, 'gccBytes');
const paceRatio = ({ nanoseconds, gccNanoseconds }: Row): number => nanoseconds / gccNanoseconds;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function table(rows: Row[]): string {
  const header = [
    'port',
    "GCC's C++",
    'automata.ts',
    'share',
    'first answers',
    "GCC's step",
    'our step',
    'ratio',
    'allocated',
  ];
  const sizes = (some: Row[]): string[] => [
    ...[total(some, 'gccBytes'), total(some, 'bytes')].map((bytes) => `${(bytes / 1e6).toFixed(2)} MB`),
    percent(sizeShare(some)),
  ];
  const cells = rows.map((row) => [
    row.port,
    ...sizes([row]),
    `${row.startMilliseconds.toFixed(0)} ms`,
    ...[row.gccNanoseconds, row.nanoseconds].map((nanoseconds) => `${nanoseconds.toFixed(1)} ns`),
    paceRatio(row).toFixed(2),
    row.collections > 0 ? 'garbage' : `${row.allocatedBytes} B`,
  ]);
  return markdownTable(header, [...cells, ['total', ...sizes(rows), '', '', '', '', '']]);
}

function missedTargets(rows: Row[]): string[] {
  const portsThat = (fault: string, misses: (row: Row) => boolean): string[] =>
    rows.filter(misses).map(({ port }) => `${port} ${fault}`);
  return [
    ...(sizeShare(rows) < MOST_SIZE_SHARE ? [] : [`the size is not under ${percent(MOST_SIZE_SHARE)}`]),
    ...portsThat(
      `needs ${MOST_START_MILLISECONDS} ms or more to start`,
      (row) => row.startMilliseconds >= MOST_START_MILLISECONDS,
    ),
    ...portsThat(`takes over ${MOST_PACE_RATIO} times GCC's time`, (row) => paceRatio(row) > MOST_PACE_RATIO),
    ...portsThat('allocates', (row) => row.collections > 0 || row.allocatedBytes > MOST_ALLOCATED_BYTES),
  ];
}

export const tables: Suite<Options> = {
  name: 'tables',
  description: "the size, start, speed and allocation of automata.ts, beside GCC's insn-automata.cc",

  async run({ port: ports = HEAVY_PORTS, runs }) {
    await ensureDriverCompiler();
    for (const port of ports) await ensureGenerators(port);
    const rows: Row[] = [];
    for (const port of ports) rows.push(await measurePort(port, runs));

    console.log(`\n${table(rows)}\n`);
    console.log(`Measured on ${hardware()}, beside GCC ${GCC_VERSION}; the median of ${runs} runs.`);
    const missed = missedTargets(rows);
    const slowest = Math.max(...rows.map(paceRatio)).toFixed(2);
    const summary = [`${percent(sizeShare(rows))} of GCC's size, and at most ${slowest} times its time`, ...missed];
    return { passed: missed.length === 0, summary: summary.join('; ') };
  },
};
