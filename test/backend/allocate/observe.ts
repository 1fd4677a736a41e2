// Runs a function along one random path, with a fresh value for each result, and lists what its insns read.
import { partsOf } from '../../../src/backend/ir/effects';
import { targetsOf } from '../../../src/backend/ir/flow';
import type { RtlFunction } from '../../../src/backend/ir/function';
import type { Block, Insn } from '../../../src/backend/ir/insn';
import { SPILL, bytesOf, isFrameAddress, isRegister } from '../../../src/backend/ir/values';
import type { Machine } from '../../../src/backend/machine/machine';
import { childrenOf, operandOf, registerOf, withoutSubreg } from '../../../src/rtl/query';
import type { Rtl } from '../../../src/runtime/rtl';
import { Dice } from '../../support/dice';

const MAX_READINGS = 150;

const isSlot = (value: Rtl) => value.code === 'mem' && value.remark?.includes(SPILL);
const isPlace = (value: Rtl) => isRegister(value) || isSlot(value);
const offsetOf = (address: Rtl) => String(operandOf(address, 1).fields[0] as bigint);
const nameOf = (place: Rtl) =>
  isSlot(place) ? `slot ${offsetOf(operandOf(place, 0))}` : `register ${registerOf(withoutSubreg(place))}`;

export function observe({ registers }: Machine, func: RtlFunction, seed: number) {
  const dice = new Dice(seed);
  const state = new Map<string, { value: string; bytes: number }>();
  const readings: string[] = [];
  const write = (place: Rtl, value: string) => state.set(nameOf(place), { value, bytes: bytesOf(place.mode) });
  const read = (value: Rtl): string => {
    if (isFrameAddress(value)) return `frame ${offsetOf(value)}`;
    if (value.code === 'const_int') return String(value.fields[0] as bigint);
    if (isPlace(value)) {
      const held = state.get(nameOf(value)) ?? { value: nameOf(value), bytes: 8 };
      return held.bytes < bytesOf(value.mode) ? 'garbage' : held.value;
    }
    const parts = childrenOf(value).map(read);
    return `${value.code}(${(value.code === 'plus' ? parts.sort() : parts).join()})`;
  };
  const execute = (insn: Insn) => {
    const { pattern, kind, notes } = insn;
    const [to, from] = childrenOf(pattern);
    if (pattern.code === 'set' && isPlace(to) && (isPlace(from) || from.code === 'const_int' || isFrameAddress(from))) {
      write(to, read(from));
      return;
    }
    const writes = partsOf(pattern).filter((part) => /set|clobber/.test(part.code) && isPlace(operandOf(part, 0)));
    const inputs = partsOf(pattern).flatMap((part) =>
      part.code === 'clobber' ? [] : writes.includes(part) ? operandOf(part, 1) : part,
    );
    readings.push([...inputs, ...(notes.uses ?? [])].map(read).join(' '));
    for (const number of kind === 'call' ? registers.allocatable : [])
      if (!registers.callSaved.has(number)) write(registers.reg(number, 'DI'), 'garbage');
    writes.forEach((part) =>
      write(
        operandOf(part, 0),
        part.code === 'set' ? `result ${readings.length}.${partsOf(pattern).indexOf(part)}` : 'garbage',
      ),
    );
  };
  for (let block: Block | undefined = func.blocks[0]; block && readings.length < MAX_READINGS;) {
    block.insns.forEach(execute);
    const last = block.insns.at(-1);
    const ways = last ? [...targetsOf(last), block.next] : [block.next];
    block = ways.length > 1 ? ways[dice.below(ways.length)] : block.next;
  }
  return readings;
}
