import { attempt } from '../compile/attempt';
import { callingProgram } from '../compile/calls';
import { Failures } from '../cross/failures';
import { type Platform, platformsAmong } from '../cross/platforms';
import { compileText, ensureToolchains, execute } from '../cross/toolchain';
import { type Machine, library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import type { Suite } from '../support/suite';

const LEVELS = ['0', '2'];
const FUNCTIONS = 150;

async function faultOf(platform: Platform, machine: Machine, source: string, level: string, byGcc: string) {
  const ours = attempt(source, machine, 'machgen.c', level);
  if (ours.kind !== 'compiled') return ours.reason;
  const { fault, stdout } = await execute(platform, new Map(Object.entries({ ours: ours.assembly, byGcc })));
  return fault && `${fault} ${stdout.trim()}`;
}

export const abi: Suite<Options> = {
  name: 'abi',
  description: "seeded functions with many mixed arguments, called between machgen's code and GCC's",

  async run({ port, seed }) {
    const platforms = platformsAmong(port);
    await ensureToolchains();
    const list = new Checklist();
    const failures = new Failures('abi');
    // machgen calls variadic functions, but does not define them.
    const [outward, inward] = [true, false].map((hasVariadics) => callingProgram(seed, FUNCTIONS, hasVariadics));
    const directions = [
      { name: 'calling GCC', ours: outward.callers, theirs: outward.callees },
      { name: 'called by GCC', ours: inward.callees, theirs: inward.callers },
    ];
    for (const platform of platforms) {
      const machine = await library().loadTarget(platform.target, {});
      for (const [index, { name, ours, theirs }] of directions.entries()) {
        // Only when it optimizes does GCC rely on all that the convention promises.
        const byGcc = await compileText(platform, theirs, ['-O2', '-w']);
        for (const level of LEVELS) {
          const fault = await faultOf(platform, machine, ours, level, byGcc);
          const kept = () => [failures.keep(`${index}/machgen.c`, ours), failures.keep(`${index}/gcc.c`, theirs)];
          const detail = fault ? `${fault}; see ${kept().join(' and ')}` : `${FUNCTIONS} functions agree`;
          list.check(`${platform.target} -O${level} ${name}`, !fault, detail);
        }
      }
    }
    return list.outcome();
  },
};
