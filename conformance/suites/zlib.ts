import type { Options } from '../options';
import { compareBlocks } from '../schedule/compare-blocks';
import { Failures } from '../cross/failures';
import { ensureMca, runMca } from '../schedule/mca';
import { type Platform, platformsAmong } from '../cross/platforms';
import { type Schedules, assemblyOf, blocksOf, machineOf, scheduleAll } from '../schedule/reschedule';
import { compareReservations } from '../schedule/reservations';
import { type Sources, execute } from '../cross/toolchain';
import { zlibSamples } from '../schedule/zlib-samples';
import { Checklist } from '../support/checklist';
import type { Suite } from '../support/suite';

const LEAST_SAME_RESERVATION = 0.99;
const LEAST_OPTIMAL = 0.95;

function share(part: number, whole: number): string {
  return `${part} of ${whole} (${((100 * part) / whole).toFixed(2)}%)`;
}

async function checkPlatform(platform: Platform, list: Checklist, failures: Failures): Promise<void> {
  const { port, cpu } = platform;
  const samples = await zlibSamples(platform);
  const machine = await machineOf(platform, cpu);
  const listed = (name: string, lines: readonly string[]) =>
    lines.length === 0 ? '' : `; see ${failures.keep(`${port}-${name}.txt`, `${lines.join('\n')}\n`)}`;

  const gccOrder = scheduleAll(samples.gcc, machine, { keepOrder: true });
  const fromGcc = scheduleAll(samples.gcc, machine);
  const fromPlain = scheduleAll(samples.plain, machine);
  const adjusted = scheduleAll(samples.plain, machine, { adjustOffsets: true });

  const { compared, differences } = compareReservations(samples, gccOrder);
  const same = compared - differences.length;
  list.check(
    `${port} reservations`,
    same / compared >= LEAST_SAME_RESERVATION,
    `${share(same, compared)} insns get GCC's${listed('reservations', differences)}`,
  );

  for (const [name, schedules] of Object.entries({ gcc: fromGcc, plain: fromPlain })) {
    const { faster, equal, slower, unpaired, ourCycles, theirCycles } = compareBlocks(schedules, gccOrder);
    // GCC also rewrites offsets and knows more of aliases than it prints, so no order of plain/ may match a block of its.
    const holds = name === 'gcc' ? slower.length + unpaired === 0 : ourCycles <= theirCycles;
    list.check(
      `${port} blocks from ${name}/`,
      holds,
      `${faster} faster than in GCC's order, ${equal} equal, ${slower.length} slower, ${unpaired} unpaired; ` +
        `${ourCycles} cycles against ${theirCycles}${listed(`slower-from-${name}`, slower)}`,
    );
  }

  const blocks = blocksOf(fromPlain);
  const optimal = blocks.filter((block) => block.optimal).length;
  list.check(`${port} proofs`, optimal / blocks.length >= LEAST_OPTIMAL, `${share(optimal, blocks.length)} optimal`);

  const [plain, gcc, ours, oursAdjusted] = await Promise.all(
    [samples.plain, samples.gcc, assemblyOf(fromPlain), assemblyOf(adjusted)].map((sources) =>
      runMca(platform, sources),
    ),
  );
  const lost = plain.instructions - ours.instructions;
  list.check(
    `${port} llvm-mca`,
    ours.cycles <= gcc.cycles && lost === 0,
    `${plain.cycles} cycles unscheduled, ${gcc.cycles} by GCC, ${ours.cycles} by machgen, ` +
      `${oursAdjusted.cycles} with offsets adjusted` +
      (lost === 0 ? '' : `, of ${ours.instructions} instructions in place of ${plain.instructions}`),
  );

  const expected = await execute(platform, samples.plain);
  if (expected.fault) throw new Error(`zlib's self-test fails on ${port} without machgen: it ${expected.fault}`);
  async function selfTest(name: string, input: Sources, schedules: Schedules): Promise<void> {
    const output = assemblyOf(schedules);
    const { fault, stdout } = await execute(platform, output);
    const wrong = fault ?? (stdout === expected.stdout ? undefined : 'printed something else');
    const kept = () => failures.keepProgram(`${port}-${name.replaceAll(' ', '-')}`, input, output);
    list.check(`${port} self-test ${name}`, !wrong, wrong ? `${wrong}; see ${kept()}` : 'passes');
  }
  await selfTest(cpu, samples.plain, fromPlain);
  await selfTest(`${cpu} with offsets adjusted`, samples.plain, adjusted);
  await selfTest(`${cpu} after GCC`, samples.gcc, fromGcc);
  for (const other of platform.otherCpus) {
    await selfTest(other, samples.plain, scheduleAll(samples.plain, await machineOf(platform, other)));
  }
}

export const zlib: Suite<Options> = {
  name: 'zlib',
  description: "zlib rescheduled with GCC's riscv.md and aarch64.md, against GCC's schedule, llvm-mca and QEMU",

  async run({ port }) {
    const platforms = platformsAmong(port);
    await ensureMca();
    const list = new Checklist();
    const failures = new Failures('zlib');
    for (const platform of platforms) await checkPlatform(platform, list, failures);
    return list.outcome();
  },
};
