import { readFileSync } from 'node:fs';
import { attempt } from '../compile/attempt';
import { Failures } from '../cross/failures';
import { hashOf, remembering, rememberingRunner } from '../cross/passed';
import { type Platform, platformsAmong } from '../cross/platforms';
import { ensureToolchains } from '../cross/toolchain';
import { passesWithGcc, pathOf, sample, torturePrograms } from '../cross/torture-programs';
import { type Machine, builtCodeOf, library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { mapOnAllCores } from '../support/parallel';
import { type Suite, messageOf } from '../support/suite';

const LEVELS = ['0', '2'];
/** Of the whole collection; a sample must have the same share. */
const [LEAST_PASSING, ALL_PROGRAMS] = [500, 1592];
const PROGRESS_EVERY = 250;
const REASONS_SHOWN = 12;

/** Where `run` may stop although the program passes on the machine. */
const EXPECTED_STOP = /simulator's library|step limit|is outside|cannot be simulated|has no known meaning/;

type Verdict = { program: string } & (
  | { kind: 'passes' }
  /** `stops` and `differs` pass under QEMU, but not under `run`. `excused` fails, as it does with GCC. */
  | { kind: 'stops' | 'differs' | 'refused' | 'excused' | 'wrong'; reason: string }
);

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
  const faultUnderQemu = rememberingRunner(platform);
  const remember = remembering(platform);
  const simulator = hashOf(builtCodeOf('simulate'));

  return async (program: string, level: string): Promise<Verdict> => {
    const path = pathOf(program);
    const source = readFileSync(path);
    const result = attempt(source, machine, path, level);
    if (result.kind === 'refused') return { program, kind: 'refused', reason: result.reason };
    if (result.kind === 'crashed') return { program, kind: 'wrong', reason: result.reason };

    const { assembly } = result;
    const fault = await faultUnderQemu(new Map([[program, assembly]]));
    const reason =
      fault ?? (await remember([simulator, assembly], async () => faultOfRun(source, machine, path, level)));
    if (reason === undefined) return { program, kind: 'passes' };
    failures.keep(`${platform.target}-O${level}/${program}.s`, assembly);
    if (fault === undefined) return { program, kind: EXPECTED_STOP.test(reason) ? 'stops' : 'differs', reason };
    return { program, kind: (await passesWithGcc(platform, program, level)) ? 'wrong' : 'excused', reason };
  };
}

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
  const lines = verdicts.flatMap((one) => ('reason' in one ? `${one.kind} ${one.program}: ${one.reason}\n` : []));
  const kept = failures.keep(`${name.replace(' ', '')}.txt`, lines.join(''));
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
  for (const line of lines) if (!line.startsWith('refused')) console.log(`       ${line.trimEnd()}`);
}

export const programs: Suite<Options> = {
  name: 'programs',
  description: "GCC's gcc.c-torture/execute, compiled by machgen at -O0 and -O2, under QEMU and under run",

  async run({ port, every, only }) {
    const platforms = platformsAmong(port);
    await ensureToolchains();
    const topLevel = (await torturePrograms()).filter((program) => !program.includes('/'));
    const chosen = sample(topLevel, every, only);
    const list = new Checklist();
    const failures = new Failures('programs');
    for (const platform of platforms) {
      const judge = judgeFor(platform, await library().loadTarget(platform.target, {}), failures);
      for (const level of LEVELS) {
        const name = `${platform.target} -O${level}`;
        const verdicts = await mapOnAllCores(chosen, (program, index) => {
          if (index > 0 && index % PROGRESS_EVERY === 0)
            console.error(`${name}: ${index} of ${chosen.length} programs`);
          return judge(program, level);
        });
        report(name, verdicts, list, failures);
      }
    }
    return list.outcome();
  },
};
