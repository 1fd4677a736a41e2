import { copyOfPort } from '../cache/ports';
import { runSeries } from '../cache/series';
import { ensureSources } from '../gcc/sources';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import type { Suite } from '../support/suite';

/** Between them they have many cores, `ndfa`, `cond_exec`, substs, and insns that are named after their lines. */
const PORTS = ['aarch64', 'arm', 'i386', 'ia64', 'm68k', 'mips', 'riscv', 'sparc'];
const STEPS = 12;

export const cache: Suite<Options> = {
  name: 'cache',
  description: 'cached runs of `generate` beside cold ones, over a seeded series of edits and kills',

  async run({ port: ports = PORTS, seed }) {
    await ensureSources();
    const checklist = new Checklist();
    for (const [index, port] of ports.entries()) {
      const series = { ...(await copyOfPort(port)), seed: seed * 100 + index, steps: STEPS };
      const { differences, faulty, killed } = await runSeries(series);
      const detail = [`${STEPS} edits, ${faulty} of them faulty, and ${killed} kills`, ...differences].join('; ');
      checklist.check(port, differences.length === 0 && faulty < STEPS, detail);
    }
    return checklist.outcome();
  },
};
