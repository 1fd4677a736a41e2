// Multiplies lists of alternatives, so that each of an insn's meets each of a define_subst's.
import type { Rtx } from '../../rtl/rtx';
import { mapConstraints } from './insns';

export const multiplied = (rtx: Rtx, times: number, arrange: typeof repeatAll): Rtx =>
  times < 2 ? rtx : mapConstraints(rtx, (constraint) => arrange(constraint, times));

/** A leading modifier holds for all alternatives, so it is not repeated. */
function repeat(list: string, times: number, arrange: (alternatives: string) => string[]): string {
  const [, modifier, alternatives] = /^\s*([=+%]?)(.*)$/s.exec(list)!;
  return times < 2 || modifier + alternatives === '' ? list : modifier + arrange(alternatives).join(',');
}

/** `a,b` to `a,b,a,b` */
export const repeatAll = (list: string, times: number): string =>
  repeat(list, times, (all) => Array<string>(times).fill(all));

/** `a,b` to `a,a,b,b` */
export const repeatEach = (list: string, times: number): string =>
  repeat(list, times, (all) => all.split(',').flatMap((one) => Array<string>(times).fill(one)));
