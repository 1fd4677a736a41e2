import { attempt } from '../compile/attempt';
import { Failures } from '../cross/failures';
import {
  forbidsFastMath,
  isSelfChecking,
  loopProgramPath,
  loopPrograms,
  preprocessedLoopProgram,
} from '../cross/loop-programs';
import { type Platform, platformsAmong } from '../cross/platforms';
import { compile, ensureToolchains, execute } from '../cross/toolchain';
import { sample } from '../cross/torture-programs';
import { type Machine, library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { mapOnAllCores } from '../support/parallel';
import type { Suite } from '../support/suite';

const LEAST_PASSING = 150;
/** A bound of an 8-bit counter once overflowed in these. */
const PR_47654 = ['graphite/block-pr47654', 'graphite/run-id-pr47654'];

interface Verdict {
  program: string;
  /** One that `compiles` does not check itself, and one that is `excused` fails with GCC too. */
  kind: 'passes' | 'compiles' | 'refused' | 'excused' | 'wrong';
  reason?: string;
  assembly?: string;
}

async function judge(platform: Platform, machine: Machine, program: string, fastMath: boolean): Promise<Verdict> {
  const source = await preprocessedLoopProgram(platform, program);
  if (!source) return { program, kind: 'refused', reason: 'GCC cannot preprocess it' };
  const result = attempt(source, machine, `${program}.i`, '3', { parallel: 4, fastMath });
  if (result.kind !== 'compiled')
    return { program, kind: result.kind === 'crashed' ? 'wrong' : 'refused', reason: result.reason };
  const { assembly } = result;
  if (!isSelfChecking(program, source)) return { program, kind: 'compiles' };
  const { fault } = await execute(platform, new Map([[program, assembly]]));
  if (fault === undefined) return { program, kind: 'passes', assembly };
  const theirs = await compile(platform, '.', loopProgramPath(program), [
    '-w',
    ...(fastMath ? ['-O3', '-ffast-math'] : []),
  ]);
  const isExcused = (await execute(platform, new Map([[program, theirs]]))).fault !== undefined;
  return { program, kind: isExcused ? 'excused' : 'wrong', reason: fault, assembly };
}

export const loops: Suite<Options> = {
  name: 'loops',
  description: "GCC's tests of vectorizing, interchange, blocking and threads, at -O3 --parallel 4 under QEMU",

  async run({ port, every, only }) {
    await ensureToolchains();
    const all = await loopPrograms();
    const chosen = sample(all, every, only);
    const [list, failures] = [new Checklist(), new Failures('loops')];
    for (const platform of platformsAmong(port)) {
      const machine = await library().loadTarget(platform.target, {});
      for (const fastMath of [false, true]) {
        const name = `${platform.target}${fastMath ? ' -ffast-math' : ''}`;
        const verdicts = await mapOnAllCores(chosen, (program) =>
          judge(platform, machine, program, fastMath && !forbidsFastMath(program)),
        );
        const those = (wanted: Verdict['kind']) => verdicts.filter(({ kind }) => kind === wanted);
        for (const { kind, program, reason, assembly } of [...those('excused'), ...those('wrong')]) {
          console.log(`       ${name} ${kind} ${program}: ${reason}`);
          if (assembly) failures.keep(`${name.replace(' ', '')}/${program}.s`, assembly);
        }
        const passing = those('passes');
        const threaded = passing.filter(({ assembly }) => assembly.includes('GOMP_parallel'));
        const needed = PR_47654.filter((program) => chosen.includes(program));
        list.check(
          name,
          those('wrong').length === 0 &&
            passing.length * all.length >= LEAST_PASSING * chosen.length &&
            needed.every((wanted) => passing.some(({ program }) => program === wanted)),
          `of ${chosen.length} programs ${passing.length} pass (${threaded.length} with threads), ` +
            `${those('compiles').length} only compile, ${those('refused').length} are refused, ` +
            `${those('excused').length} fail as with GCC and ${those('wrong').length} are wrong`,
        );
        const refusals = those('refused').map(({ program, reason }) => `${program}: ${reason}\n`);
        failures.keep(`${platform.target}-refused.txt`, refusals.join(''));
      }
    }
    return list.outcome();
  },
};
