import { ensureSources } from '../gcc/sources';
import type { Machine } from '../machgen';
import type { Options } from '../options';
import { Failures } from '../cross/failures';
import { Passed } from '../cross/passed';
import { type Platform, platformsAmong } from '../cross/platforms';
import { assemblyOf, machineOf, scheduleAll } from '../schedule/reschedule';
import { type Sources, ensureToolchains, execute } from '../cross/toolchain';
import { baselineOf, sample, torturePrograms } from '../cross/torture-programs';
import { Checklist } from '../support/checklist';
import { mapOnAllCores } from '../support/parallel';
import { type Suite, messageOf } from '../support/suite';

const PROGRESS_EVERY = 250;

type Verdict = 'unchanged' | 'passed' | 'failed';

async function checkPlatform(platform: Platform, programs: string[], list: Checklist, failures: Failures) {
  const { port } = platform;
  const cpus = [platform.cpu, platform.otherCpus[0]];
  const machines: Machine[] = [];
  for (const cpu of cpus) machines.push(await machineOf(platform, cpu));
  const passed = new Passed(platform);

  async function judge(program: string, input: Sources, core: number): Promise<Verdict> {
    const fail = (reason: string, output?: Sources): Verdict => {
      const folder = failures.keepProgram(`${port}-${cpus[core]}`, input, output);
      console.log(`${folder}/${program}: ${reason}`);
      return 'failed';
    };
    let output: Sources;
    try {
      // The other core tries the rewriting of offsets too, which saves a third run of every program.
      output = assemblyOf(scheduleAll(input, machines[core], { adjustOffsets: core > 0 }));
    } catch (error) {
      return fail(messageOf(error));
    }
    if ([...input].every(([name, text]) => output.get(name) === text)) return 'unchanged';
    const fault = passed.has(...output.values()) ? undefined : (await execute(platform, output)).fault;
    if (fault !== undefined) return fail(fault, output);
    passed.add(...output.values());
    return 'passed';
  }

  const verdicts = cpus.map((): Verdict[] => []);
  await mapOnAllCores(programs, async (program, index) => {
    if (index > 0 && index % PROGRESS_EVERY === 0) console.error(`${port}: ${index} of ${programs.length} programs`);
    const baseline = await baselineOf(platform, program);
    if (!baseline.passes) return;
    for (const core of cpus.keys()) verdicts[core].push(await judge(program, new Map(baseline.sources), core));
  });

  cpus.forEach((cpu, core) => {
    const tally = (kind: Verdict) => verdicts[core].filter((verdict) => verdict === kind).length;
    list.check(
      `${port} ${cpu}`,
      // With nothing reordered, nothing has been tested.
      tally('failed') === 0 && tally('passed') > 0,
      `of ${programs.length} programs ${verdicts[core].length} pass as compiled; rescheduled, ` +
        `${tally('passed')} pass, ${tally('unchanged')} are unchanged and ${tally('failed')} fail`,
    );
  });
}

export const torture: Suite<Options> = {
  name: 'torture',
  description: "GCC's gcc.c-torture/execute, rescheduled for two cores of each port and run under QEMU",

  async run({ port, every, only }) {
    const platforms = platformsAmong(port);
    await ensureSources();
    await ensureToolchains();
    const programs = sample(await torturePrograms(), every, only);
    const list = new Checklist();
    const failures = new Failures('torture');
    for (const platform of platforms) await checkPlatform(platform, programs, list, failures);
    return list.outcome();
  },
};
