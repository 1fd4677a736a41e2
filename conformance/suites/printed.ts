import { faultsAmong } from '../compile/batch';
import { Failures } from '../cross/failures';
import { type Platform, platformsAmong } from '../cross/platforms';
import { compileText, ensureToolchains } from '../cross/toolchain';
import { passesWithGcc, pathOf, preprocessed, sample, torturePrograms } from '../cross/torture-programs';
import { type Machine, library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { mapOnAllCores } from '../support/parallel';
import { type Suite, messageOf } from '../support/suite';

const BATCH_SIZE = 50;
const GCC_LEVEL = '1';

interface Trip {
  program: string;
  /** Absent if machgen refuses the program. */
  c?: string;
  assembly?: string;
  fault?: string;
}

async function roundTrip(platform: Platform, machine: Machine, program: string): Promise<Trip> {
  const source = await preprocessed(platform, program);
  let c = '';
  try {
    c = library().loops(source, machine, { path: pathOf(program) }).c;
    return c ? { program, c, assembly: await compileText(platform, c, [`-O${GCC_LEVEL}`, '-w']) } : { program };
  } catch (error) {
    return { program, c, fault: /error: .*/.exec(messageOf(error))?.[0] ?? messageOf(error) };
  }
}

async function judge(platform: Platform, machine: Machine, batch: readonly string[]): Promise<Trip[]> {
  const trips: Trip[] = [];
  for (const program of batch) trips.push(await roundTrip(platform, machine, program));
  const assemblies = trips.flatMap(({ assembly }) => assembly ?? []);
  const faults = await faultsAmong(platform, assemblies);
  return trips.map((trip) => ({ ...trip, fault: trip.fault ?? faults.get(trip.assembly ?? '') }));
}

export const printed: Suite<Options> = {
  name: 'printed',
  description: "GCC's gcc.c-torture/execute, printed by loops --emit-c, compiled by GCC and run under QEMU",

  async run({ port, every, only }) {
    const platforms = platformsAmong(port);
    await ensureToolchains();
    const topLevel = (await torturePrograms()).filter((program) => !program.includes('/'));
    const chosen = sample(topLevel, every, only);
    const list = new Checklist();
    const failures = new Failures('printed');
    for (const [turn, platform] of platforms.entries()) {
      // The printer knows nothing of a target but its data model, so the platforms share the programs out.
      const own = chosen.filter((_, index) => index % platforms.length === turn || chosen.length < platforms.length);
      const machine = await library().loadTarget(platform.target, {});
      const starts = [...own.keys()].filter((index) => index % BATCH_SIZE === 0);
      const batches = await mapOnAllCores(starts, (start) =>
        judge(platform, machine, own.slice(start, start + BATCH_SIZE)),
      );
      const accepted = batches.flat().filter(({ c }) => c !== undefined);
      const failing = accepted.filter(({ fault }) => fault !== undefined);
      let wrong = 0;
      for (const { program, c, fault } of failing) {
        if (!(await passesWithGcc(platform, program, GCC_LEVEL))) continue;
        console.log(`       ${failures.keep(`${platform.target}/${program}.c`, c!)}: ${fault}`);
        wrong++;
      }
      const passing = accepted.length - failing.length;
      list.check(
        platform.target,
        wrong === 0 && passing > 0,
        `of ${own.length} programs ${passing} pass, ${own.length - accepted.length} are refused, ` +
          `${failing.length - wrong} fail as with GCC and ${wrong} are wrong`,
      );
    }
    return list.outcome();
  },
};
