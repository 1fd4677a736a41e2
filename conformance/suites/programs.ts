import { type Attempt, attempt } from '../compile/attempt';
import { faultsAmong } from '../compile/batch';
import { Failures } from '../cross/failures';
import { Passed, hashOf } from '../cross/passed';
import { type Platform, platformsAmong } from '../cross/platforms';
import { ensureToolchains } from '../cross/toolchain';
import { passesWithGcc, pathOf, preprocessed, sample, torturePrograms } from '../cross/torture-programs';
import { type Machine, builtCodeOf, library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { mapOnAllCores } from '../support/parallel';
import { type Suite, messageOf } from '../support/suite';

const LEVELS = ['0', '2'];
/** Of the whole collection; a sample must have the same share. */
const [LEAST_PASSING, ALL_PROGRAMS] = [500, 1592];
const BATCH_SIZE = 50;
const PROGRESS_EVERY = 250;
const REASONS_SHOWN = 12;

/** Where `run` may stop although the program passes on the machine. */
const EXPECTED_STOP = /simulator's library|step limit|is outside|cannot be simulated|has no known meaning/;

type Verdict = { program: string } & (
  | { kind: 'passes' }
  /** `stops` and `differs` pass under QEMU, but not under `run`. `excused` fails, as it does with GCC. */
  | { kind: 'stops' | 'differs' | 'refused' | 'excused' | 'wrong'; reason: string }
);

interface Built {
  program: string;
  source: Uint8Array;
  result: Attempt;
}

/** Why the run did not end with status 0, if it did not. */
function faultOfRun(source: Uint8Array, machine: Machine, path: string, level: string): string | undefined {
  try {
    const { status, diagnostics } = library().run(source, machine, { path, optimize: level });
    const fault = diagnostics.find(({ severity }) => severity === 'error');
    return status === 0 ? undefined : fault ? `line ${fault.line}: ${fault.message}` : `status ${status}`;
  } catch (error) {
    return `crashed: ${messageOf(error)}`;
  }
}

function judgeFor(platform: Platform, machine: Machine, failures: Failures) {
  const passed = new Passed(platform);
  const simulator = hashOf(builtCodeOf('simulate'));

  async function verdictOf(built: Built, level: string, faults: ReadonlyMap<string, string>): Promise<Verdict> {
    const { program, source, result } = built;
    if (result.kind === 'refused') return { program, kind: 'refused', reason: result.reason };
    if (result.kind === 'crashed') return { program, kind: 'wrong', reason: result.reason };
    const { assembly } = result;
    const keep = () => failures.keep(`${platform.target}-O${level}/${program}.s`, assembly);
    const fault = faults.get(assembly);
    if (fault !== undefined) {
      keep();
      return { program, kind: (await passesWithGcc(platform, program, level)) ? 'wrong' : 'excused', reason: fault };
    }
    passed.add(assembly);
    const reason = passed.has(simulator, assembly) ? undefined : faultOfRun(source, machine, pathOf(program), level);
    if (reason === undefined) {
      passed.add(simulator, assembly);
      return { program, kind: 'passes' };
    }
    keep();
    return { program, kind: EXPECTED_STOP.test(reason) ? 'stops' : 'differs', reason };
  }

  return async (batch: readonly string[], level: string): Promise<Verdict[]> => {
    const all: Built[] = [];
    for (const program of batch) {
      const source = await preprocessed(platform, program);
      all.push({ program, source, result: attempt(source, machine, pathOf(program), level) });
    }
    const assemblies = all.flatMap(({ result }) => (result.kind === 'compiled' ? result.assembly : []));
    const untried = [...new Set(assemblies)].filter((assembly) => !passed.has(assembly));
    const faults = await faultsAmong(platform, untried);
    const verdicts: Verdict[] = [];
    for (const built of all) verdicts.push(await verdictOf(built, level, faults));
    return verdicts;
  };
}

const lineOf = (verdict: Verdict) =>
  verdict.kind === 'passes' ? '' : `${verdict.kind} ${verdict.program}: ${verdict.reason}\n`;

function printHistogram(reasons: readonly string[]): void {
  const counts = new Map<string, number>();
  for (const reason of reasons) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  const rows = [...counts].sort(([, a], [, b]) => b - a);
  const others = rows.splice(REASONS_SHOWN).reduce((sum, [, count]) => sum + count, 0);
  if (others > 0) rows.push(['other reasons', others]);
  for (const [reason, count] of rows) console.log(`${String(count).padStart(12)}  ${reason}`);
}

function report(name: string, verdicts: readonly Verdict[], list: Checklist, failures: Failures): void {
  const tally = (...kinds: Verdict['kind'][]) => verdicts.filter(({ kind }) => kinds.includes(kind)).length;
  const passing = tally('passes', 'stops', 'differs');
  const kept = failures.keep(`${name.replace(' ', '')}.txt`, verdicts.map(lineOf).join(''));
  list.check(
    name,
    tally('wrong') === 0 && passing > 0 && passing * ALL_PROGRAMS >= LEAST_PASSING * verdicts.length,
    `of ${verdicts.length} programs ${passing} pass, ${tally('refused')} are refused, ` +
      `${tally('excused')} fail as with GCC and ${tally('wrong')} are wrong; see ${kept}`,
  );
  printHistogram(verdicts.flatMap((one) => (one.kind === 'refused' ? one.reason : [])));
  list.check(
    `${name} run`,
    tally('differs') === 0,
    `${tally('passes')} pass, ${tally('stops')} stop for an expected reason and ${tally('differs')} differ`,
  );
}

export const programs: Suite<Options> = {
  name: 'programs',
  description: "GCC's gcc.c-torture/execute, compiled by machgen at -O0 and -O2, under QEMU and under run",

  async run({ port, every, only, level: asked }) {
    const platforms = platformsAmong(port);
    await ensureToolchains();
    const topLevel = (await torturePrograms()).filter((program) => !program.includes('/'));
    const chosen = sample(topLevel, every, only);
    const starts = [...chosen.keys()].filter((index) => index % BATCH_SIZE === 0);
    const list = new Checklist();
    const failures = new Failures('programs');
    for (const platform of platforms) {
      const judge = judgeFor(platform, await library().loadTarget(platform.target, {}), failures);
      for (const level of asked ? [asked] : LEVELS) {
        const name = `${platform.target} -O${level}`;
        const verdicts = await mapOnAllCores(starts, async (start) => {
          if (start > 0 && start % PROGRESS_EVERY === 0)
            console.error(`${name}: ${start} of ${chosen.length} programs`);
          const some = await judge(chosen.slice(start, start + BATCH_SIZE), level);
          for (const one of some.filter(({ kind }) => kind !== 'passes' && kind !== 'refused'))
            process.stdout.write(`       ${name} ${lineOf(one)}`);
          return some;
        });
        report(name, verdicts.flat(), list, failures);
      }
    }
    return list.outcome();
  },
};
