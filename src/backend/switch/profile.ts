// Profiles: how often each switch saw each value. docs/switches.md has the format.
import { byValue } from '../../common/integers';
import { note, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Emitter } from '../emit/emitter';
import type { PendingSwitch } from '../ir/function';
import { NO_CODE, type InlineAsm } from '../ir/insn';
import { bitsOf } from '../ir/values';
import { asmPattern } from '../machine/instantiate';
import type { Likelihoods } from './plan/segments';
import { PROFILE_VERSION, keyOf, type Profile } from './read-profile';

export { readProfile, type Profile } from './read-profile';

/** Once a switch has seen this many values, a new one counts as the lowest of its case, or of its gap between cases. */
const MAX_VALUES = 256;

/** Fowler, Noll and Vo's hash, FNV-1a, of the cases' bounds. */
function fingerprintOf({ cases }: PendingSwitch): string {
  let hash = 0x811c9dc5;
  for (const { low, high } of cases)
    for (const character of `${low}:${high},`) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Absent if the profile has nothing to say of the switch. */
export function likelihoodsOf(
  profile: Profile,
  functionName: string,
  pending: PendingSwitch,
  reporter: Reporter | undefined,
): Likelihoods | undefined {
  const entry = profile.switches.get(keyOf(functionName, pending.ordinal));
  if (entry?.fingerprint !== fingerprintOf(pending)) {
    const what = entry ? 'was written when this switch had other cases' : `lacks this switch of ${quote(functionName)}`;
    const notes = entry ? [note(entry.span, 'its counts are here')] : [];
    reporter?.warning(
      'stale-profile',
      pending.span,
      `the profile ${what}; write it again with 'run --write-profile'`,
      ...notes,
    );
    return undefined;
  }
  const counts = [...entry.counts].sort(([left], [right]) => byValue(left, right));
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  return total === 0 ? undefined : counts.map(([value, count]) => ({ value, probability: count / total }));
}

interface Probe {
  readonly functionName: string;
  readonly pending: PendingSwitch;
  readonly counts: Map<bigint, number>;
}

function lowestAlike({ cases, range }: PendingSwitch, value: bigint): bigint {
  let [low, high] = [0, cases.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cases[middle].low <= value) low = middle + 1;
    else high = middle;
  }
  if (low === 0) return range[0];
  return value <= cases[low - 1].high ? cases[low - 1].low : cases[low - 1].high + 1n;
}

export class ProfileRecorder {
  private readonly probes: Probe[] = [];

  /** Registers a switch, and emits an insn that shows its index to the simulator. */
  emitProbe(emitter: Emitter, pending: PendingSwitch): void {
    const probe = this.probes.push({ functionName: emitter.func.name, pending, counts: new Map() }) - 1;
    const asm: InlineAsm = {
      template: [],
      constraints: ['r'],
      outputCount: 0,
      clobbers: [],
      labels: [],
      isVolatile: true,
      probe,
    };
    const operands = [emitter.force(pending.index, pending.mode)];
    const notes = { span: emitter.span, asm };
    emitter.add({ kind: 'asm', code: NO_CODE, operands, alternative: 0, pattern: asmPattern(asm, operands), notes });
  }

  /** `bits` are those of the register that holds the index. */
  record(probe: number, bits: bigint): void {
    const { pending, counts } = this.probes[probe];
    const seen = BigInt[pending.isSigned ? 'asIntN' : 'asUintN'](bitsOf(pending.mode), bits);
    const value = counts.size < MAX_VALUES || counts.has(seen) ? seen : lowestAlike(pending, seen);
    counts.set(value, (counts.get(value) ?? 0) + 1);
  }

  /** The file, with a line for each switch. */
  text(): string {
    const lines = this.probes.map(({ functionName, pending, counts }) => {
      const values = [...counts.keys()].sort(byValue).map((value) => `"${value}": ${counts.get(value)}`);
      const name = `"function": ${JSON.stringify(functionName)}, "ordinal": ${pending.ordinal}`;
      return `\n    { ${name}, "fingerprint": "${fingerprintOf(pending)}", "counts": {${values.join(', ')}} }`;
    });
    return `{\n  "version": ${PROFILE_VERSION},\n  "switches": [${lines.join(',')}\n  ]\n}\n`;
  }
}
