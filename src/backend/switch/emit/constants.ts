// Constants as data.
import type { Rtl } from '../../../runtime/rtl';
import type { Emitter } from '../../emit/emitter';
import { bytesOf, memory } from '../../ir/values';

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
