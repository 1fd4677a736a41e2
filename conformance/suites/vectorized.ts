import { basename } from 'node:path';
import { loopProgramPath, loopPrograms, preprocessedLoopProgram } from '../cross/loop-programs';
import { AARCH64 } from '../cross/platforms';
import { compilerOf, ensureToolchains } from '../cross/toolchain';
import { sample } from '../cross/torture-programs';
import { type Machine, library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { mapOnAllCores } from '../support/parallel';
import { run } from '../support/process';
import type { Suite } from '../support/suite';

const LEAST_SHARE = 0.8;

/** Loops are known by `file:line`, so that a loop counts once however often it is inlined, copied or versioned. */
interface Comparison {
  theirs: Set<string>;
  ours: Set<string>;
  /** Why we left each of the others scalar. */
  reasons: Map<string, string>;
}

/** Absent unless both compilers accept the program. */
async function compare(machine: Machine, program: string): Promise<Comparison | undefined> {
  const flags = ['-O3', '-w', '-fopt-info-vec-optimized', '-S', '-o', '-'];
  const { status, stderr } = await run(compilerOf(AARCH64), [...flags, loopProgramPath(program)]);
  const source = status === 0 && (await preprocessedLoopProgram(AARCH64, program));
  if (!source) return undefined;
  const { loops, diagnostics } = library().loops(source, machine, { path: `${program}.i`, optimize: '3' });
  if (diagnostics.some(({ severity }) => severity === 'error')) return undefined;

  const placeOf = (file: string, line: number | string) => `${basename(file)}:${line}`;
  const reported = [...stderr.matchAll(/^(.+):(\d+):\d+: optimized: loop vectorized/gm)];
  return {
    theirs: new Set(reported.map(([, file, line]) => placeOf(file, line))),
    ours: new Set(loops.filter(({ vectorized }) => vectorized).map(({ file, line }) => placeOf(file, line))),
    reasons: new Map(
      loops.map(({ file, line, remarks }) => [
        placeOf(file, line),
        remarks.find(({ pass }) => pass === 'vectorize')?.text,
      ]),
    ),
  };
}

export const vectorized: Suite<Options> = {
  name: 'vectorized',
  description: 'how many loops of gcc.dg/vect/vect-[0-9]*.c are vectorized, beside GCC at -O3',

  async run({ every, only }) {
    await ensureToolchains();
    const numbered = (await loopPrograms()).filter((program) => /^vect\/vect-\d/.test(program));
    const programs = sample(numbered, every, only);
    const machine = await library().loadTarget(AARCH64.target, {});
    const accepted = (await mapOnAllCores(programs, (program) => compare(machine, program))).filter(Boolean);

    const counts = { theirs: 0, ours: 0, both: 0 };
    for (const { theirs, ours, reasons } of accepted) {
      const missed = [...theirs].filter((place) => !ours.has(place));
      for (const place of missed) console.log(`${place}: ${reasons.get(place) ?? 'no loop starts on this line'}`);
      counts.theirs += theirs.size;
      counts.ours += ours.size;
      counts.both += theirs.size - missed.length;
    }
    const shareOf = (count: number) => `${Math.round((100 * count) / counts.theirs)}%`;
    const list = new Checklist();
    list.check('files', accepted.length > 0, `${accepted.length} of ${programs.length} accepted`);
    list.check(
      'loops',
      counts.ours >= LEAST_SHARE * counts.theirs,
      `${counts.ours} vectorized against GCC's ${counts.theirs} (${shareOf(counts.ours)}); ${counts.both} of GCC's are among ours (${shareOf(counts.both)})`,
    );
    return list.outcome();
  },
};
