// The index of a switch, widened once to a mode that the target can compare.
import type { Rtl } from '../../../runtime/rtl';
import { branch } from '../../emit/branches';
import type { Emitter } from '../../emit/emitter';
import { binary, extend, knownExtension, nameOf, widerModes } from '../../emit/operations';
import type { PendingSwitch } from '../../ir/function';
import type { Block } from '../../ir/insn';
import { bitsOf, constant } from '../../ir/values';
import type { Interval } from '../plan/types';

export class IndexRegister {
  /** That of comparisons and offsets. */
  readonly mode: string;
  private readonly value: Rtl;
  private readonly isSignExtended: boolean;

  constructor(
    private readonly emitter: Emitter,
    readonly narrow: Pick<PendingSwitch, 'index' | 'mode' | 'isSigned'>,
  ) {
    const { index, mode, isSigned } = narrow;
    const canCompare = (wide: string): boolean => emitter.machine.codeOf(`${nameOf('cbranch', wide)}4`) !== undefined;
    this.mode = [mode, ...widerModes(emitter, mode)].find(canCompare) ?? mode;
    // Sign extension keeps the unsigned order too.
    this.isSignExtended = isSigned || !knownExtension(emitter, 'zero_extend', index, this.mode);
    this.value = this.widened(index);
  }

  /** A value of the index's type, as the register would hold it. */
  widened(value: Rtl): Rtl {
    const { emitter, mode } = this;
    return emitter.force(
      extend(emitter, this.isSignExtended ? 'sign_extend' : 'zero_extend', value, this.narrow.mode, mode),
      mode,
    );
  }

  /** What the register holds when the index has this value. */
  constant(value: bigint): Rtl {
    return constant(value, this.isSignExtended ? this.narrow.mode : this.mode);
  }

  /** `code` is `eq`, `ne` or a signed order. */
  branch(code: string, right: Rtl, target: Block, probability: number): void {
    const ordered = this.narrow.isSigned || code === 'eq' || code === 'ne' ? code : `${code}u`;
    branch(this.emitter, { code: ordered, mode: this.mode, left: this.value, right }, target, probability);
  }

  /** The index less `low`. Taken as unsigned, it is at most `high - low` just if the index is in the interval. */
  offsetIn({ low, high }: Interval): Rtl {
    const { emitter, mode, narrow } = this;
    const signBit = 1n << BigInt(bitsOf(narrow.mode) - 1);
    const isTorn = this.isSignExtended && low < signBit && high >= signBit;
    if (!isTorn) return binary(emitter, 'minus', mode, this.value, this.constant(low));
    const offset = binary(emitter, 'minus', narrow.mode, narrow.index, constant(low, narrow.mode));
    return extend(emitter, 'zero_extend', offset, narrow.mode, mode);
  }
}
