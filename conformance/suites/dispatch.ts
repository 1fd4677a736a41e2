import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { markdownTable } from '../../bench/report';
import { attempt } from '../compile/attempt';
import { Failures } from '../cross/failures';
import { type Platform, platformsAmong } from '../cross/platforms';
import { compilerOf, ensureToolchains } from '../cross/toolchain';
import { library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { runChecked } from '../support/process';
import { inScratch } from '../support/scratch';
import type { Suite } from '../support/suite';
import { countInstructions } from '../switch/count';
import { BODIES, SHAPES, type Subject, driverSource, makeSubjects, subjectsSource } from '../switch/dispatch-set';

/** Without the platform's tuning, as a user would. */
const compileWithGcc = (platform: Platform, source: string): Promise<string> =>
  inScratch(async (cwd) => {
    writeFileSync(join(cwd, 'subjects.c'), source);
    return (await runChecked(compilerOf(platform), ['-O2', '-S', 'subjects.c', '-o', '-'], { cwd })).stdout;
  });

export const dispatch: Suite<Options> = {
  name: 'dispatch',
  description: 'instructions executed per dispatch over a fixed set of switches, beside GCC at -O2',

  async run({ port }) {
    const platforms = platformsAmong(port);
    await ensureToolchains();
    const list = new Checklist();
    const failures = new Failures('dispatch');
    const subjects = makeSubjects();
    const [source, driver, names] = [
      subjectsSource(subjects),
      driverSource(subjects),
      subjects.map(({ name }) => name),
    ];
    for (const platform of platforms) {
      const compiled = attempt(source, await library().loadTarget(platform.target, {}), 'subjects.c', '2');
      if (compiled.kind !== 'compiled') throw new Error(compiled.reason);
      const ours = await countInstructions(platform, compiled.assembly, driver, names);
      const theirs = await countInstructions(platform, await compileWithGcc(platform, source), driver, names);
      const totalsOf = (some: readonly Subject[]): number[] =>
        [ours, theirs].map(({ counts }) =>
          some.reduce((sum, { name, inputs }) => sum + counts.get(name) / inputs.length, 0),
        );
      const cellOf = (some: readonly Subject[]): string =>
        totalsOf(some)
          .map((total) => total.toFixed(1))
          .join(' / ');
      const rowOf = (title: string, some: readonly Subject[]): string[] => [
        title,
        ...Object.keys(BODIES).map((kind) => cellOf(some.filter(({ body }) => body === kind))),
      ];
      const rows = SHAPES.map((shape) =>
        rowOf(
          shape.name,
          subjects.filter((subject) => subject.shape === shape),
        ),
      );
      const header = [`${platform.target}: machgen / GCC`, ...Object.keys(BODIES)];
      console.log(`\n${markdownTable(header, [...rows, rowOf('total', subjects)])}\n`);

      const [ourTotal, theirTotal] = totalsOf(subjects);
      const [isSame, isShorter] = [ours.output === theirs.output, ourTotal <= theirTotal];
      const kept = isSame && isShorter ? '' : `; see ${failures.keep('subjects.c', source)}`;
      list.check(
        `${platform.target} results`,
        isSame,
        `checksums ${ours.output.trim()} and ${theirs.output.trim()}${kept}`,
      );
      list.check(
        `${platform.target} instructions`,
        isShorter,
        `${cellOf(subjects)} over ${subjects.length} switches${kept}`,
      );
    }
    return list.outcome();
  },
};
