import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ensureSources } from '../gcc/sources';
import type { Options } from '../options';
import { isInstruction, statementsOf } from '../schedule/assembly-lines';
import { Failures } from '../cross/failures';
import { type Platform, platformsAmong } from '../cross/platforms';
import { assemblyOf, machineOf, scheduleAll } from '../schedule/reschedule';
import { type Sources, UNSCHEDULED, compile, ensureToolchains, execute } from '../cross/toolchain';
import { compileZlib } from '../schedule/zlib-samples';
import { Checklist } from '../support/checklist';
import type { Suite } from '../support/suite';
import { auditFrames } from '../unwind/audit';
import { misplacedInsns } from '../unwind/source-lines';

const PROGRAM_DIR = join(__dirname, '..', 'unwind', 'programs');
const TABLES = '-fasynchronous-unwind-tables';
const ZLIB_VARIANTS = [[], ['-g']];
const PROGRAM_VARIANTS = [[], ['-g'], ['-fno-omit-frame-pointer'], ['-Os'], ['-fstack-protector-all']];

interface Subject {
  name: string;
  input: Sources;
}

async function subjectsOf(platform: Platform): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for (const flags of ZLIB_VARIANTS) {
    subjects.push({ name: ['zlib', ...flags].join(' '), input: await compileZlib(platform, [TABLES, ...flags]) });
  }
  for (const file of readdirSync(PROGRAM_DIR).sort()) {
    for (const flags of PROGRAM_VARIANTS) {
      const text = await compile(platform, PROGRAM_DIR, file, [...UNSCHEDULED, TABLES, '-fexceptions', ...flags]);
      subjects.push({ name: [file, ...flags].join(' '), input: new Map([[file, text]]) });
    }
  }
  return subjects;
}

function countMoved(before: string, after: string): number {
  const [old, now] = [before, after].map((text) => statementsOf(text).filter(isInstruction));
  return old.filter((instruction, index) => instruction !== now[index]).length;
}

async function judge(platform: Platform, input: Sources, output: Sources): Promise<[string[], string]> {
  const faults: string[] = [];
  let [instructions, moved, excused] = [0, 0, 0];
  for (const [file, before] of input) {
    const after = output.get(file) ?? '';
    const [given, made] = [before, after].map((text) => auditFrames(platform, text));
    const added = [...made.faults].filter(([claim]) => !given.faults.has(claim));
    faults.push(...added.map(([claim, place]) => `${file}: ${claim} ${place}`));
    faults.push(...misplacedInsns(before, after).map((fault) => `${file}: ${fault}`));
    if (made.instructions !== given.instructions) faults.push(`${file}: the tables cover other instructions`);
    instructions += made.instructions;
    moved += countMoved(before, after);
    excused += given.faults.size;
  }
  const { fault } = await execute(platform, output);
  if (fault) faults.unshift((await execute(platform, input)).fault ? `${fault}, and fails as compiled too` : fault);
  return [faults, `${instructions} instructions, ${moved} moved, ${excused} claims unproved in the input`];
}

export const unwind: Suite<Options> = {
  name: 'unwind',
  description: 'unwind and line tables of rescheduled code, at every instruction and by unwinding under QEMU',

  async run({ port }) {
    const platforms = platformsAmong(port);
    await ensureSources();
    await ensureToolchains();
    const list = new Checklist();
    const failures = new Failures('unwind');
    for (const platform of platforms) {
      const machine = await machineOf(platform, platform.cpu);
      for (const { name, input } of await subjectsOf(platform)) {
        const title = `${platform.port} ${name}`;
        const output = assemblyOf(scheduleAll(input, machine));
        const [faults, tally] = await judge(platform, input, output);
        if (faults.length === 0) {
          list.check(title, true, tally);
          continue;
        }
        const subfolder = title.replace(/ -?/g, '-');
        failures.keep(join(subfolder, 'faults.txt'), `${faults.join('\n')}\n`);
        const folder = failures.keepProgram(subfolder, input, output);
        list.check(title, false, `${faults[0]}; see all ${faults.length} in ${folder}`);
      }
    }
    return list.outcome();
  },
};
