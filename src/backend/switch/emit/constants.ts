// Constants that are quicker to load than to build.
import type { Rtl } from '../../../runtime/rtl';
import { isInsn, type Emitter } from '../../emit/emitter';
import { bytesOf, memory, valueOf } from '../../ir/values';

/** A load takes an address and is slow, so it must replace more than this many moves between registers. */
const MOVES_FOR_A_LOAD = 4;

export function bytesFor(value: bigint, bytes: Uint8Array): Uint8Array {
  for (let place = 0; place < bytes.length; place++) bytes[place] = Number((value >> BigInt(8 * place)) & 0xffn);
  return bytes;
}

/** The bits in a new register, from read-only data. */
export function loadConstant(emitter: Emitter, value: bigint, mode: string): Rtl {
  const size = bytesOf(mode);
  const items = [{ kind: 'bytes', offset: 0, bytes: bytesFor(value, new Uint8Array(size)) } as const];
  const address = emitter.func.module.constantData(`switch ${size} ${value}`, { size, alignment: size, items });
  return emitter.copy(memory(mode, emitter.copy(address, emitter.machine.wordMode), { isReadOnly: true }), mode);
}

/** The `const_int` itself, or a register that it has been loaded into. */
export function operandFor(emitter: Emitter, constant: Rtl, mode: string): Rtl {
  const value = valueOf(constant)!;
  if (BigInt.asIntN(32, value) === value) return constant;
  const register = emitter.func.newPseudo(mode);
  const lengthOfMove = (from: Rtl): number =>
    emitter
      .sequence(() => emitter.move(register, from))
      .reduce((sum, link) => sum + (isInsn(link) ? emitter.machine.lengthOf(link) : 0), 0);
  return lengthOfMove(constant) > MOVES_FOR_A_LOAD * lengthOfMove(register)
    ? loadConstant(emitter, value, mode)
    : constant;
}
