// Rewrites an access to two values side by side in memory as an access to each.
import { bytesOf } from '../backend/ir/values';
import { integer, rtl } from '../rtl/make';
import { elementsOf, operandOf } from '../rtl/query';
import type { Rtl } from '../runtime/rtl';

const set = (to: Rtl, from: Rtl): Rtl => rtl('set', 'VOID', to, from);

/** Gives parts of a `parallel`. All read the old registers, so a base that steps in several of them steps once. */
export function splitPairs(part: Rtl): Rtl[] {
  if (part.code !== 'set') return [part];
  const [to, from] = [operandOf(part, 0), operandOf(part, 1)];
  const steps: Rtl[] = [];

  function pieceOf(mem: Rtl, mode: string, offset: number): Rtl {
    let address = operandOf(mem, 0);
    const sum = (base: Rtl, addend: number): Rtl => rtl('plus', address.mode, base, integer(BigInt(addend)));
    const [, when, how] = /^(pre|post)_(inc|dec|modify)$/.exec(address.code) ?? [];
    if (when) {
      const base = operandOf(address, 0);
      const changed =
        how === 'modify' ? operandOf(address, 1) : sum(base, (how === 'dec' ? -1 : 1) * bytesOf(mem.mode));
      steps.push(set(base, changed));
      address = when === 'pre' ? changed : base;
    }
    return rtl('mem', mode, sum(address, offset));
  }

  function narrowed(value: Rtl): Rtl {
    const { code, mode, fields } = value;
    if (code === 'sign_extend' || code === 'zero_extend') return rtl(code, mode, narrowed(operandOf(value, 0)));
    if (code === 'unspec') {
      const inputs = elementsOf(value).map((input) => (input.code === 'mem' ? pieceOf(input, input.mode, 0) : input));
      return rtl(code, mode, inputs, fields[1]);
    }
    const isPiece = code === 'subreg' && operandOf(value, 0).code === 'mem';
    return isPiece ? pieceOf(operandOf(value, 0), mode, Number(fields[1])) : value;
  }

  const sets =
    to.code === 'mem' && from.code === 'concat'
      ? (from.fields as readonly Rtl[]).map((half, index) =>
          set(pieceOf(to, half.mode, index * bytesOf(half.mode)), half),
        )
      : [set(to, narrowed(from))];
  return [...sets, ...steps];
}
