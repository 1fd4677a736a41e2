// Seeded rv64 assembly, as a person would type it.

const REGISTERS = ['a2', 'a3', 'a4', 'a5', 'a6', 'a7', 't0', 't1', 't2', 't3', 't4', 't5', 't6'];

/** Gives a whole number under its argument. */
type Random = (bound: number) => number;

/** The Lehmer generator. */
function seededRandom(): Random {
  let state = 1;
  return (bound) => {
    state = (state * 48271) % 0x7fffffff;
    return state % bound;
  };
}

function mixed(_: number, random: Random): string {
  const register = () => REGISTERS[random(REGISTERS.length)];
  const address = () => `${8 * random(64)}(a${random(2)})`;
  const kinds = [
    () => `ld ${register()}, ${address()}`,
    () => `lw ${register()}, ${address()}`,
    () => `sd ${register()}, ${address()}`,
    () => `mul ${register()}, ${register()}, ${register()}`,
    () => `add ${register()}, ${register()}, ${register()}`,
    () => `xor ${register()}, ${register()}, ${register()}`,
    () => `addi ${register()}, ${register()}, ${1 + random(100)}`,
    () => `slli ${register()}, ${register()}, ${1 + random(31)}`,
  ];
  return kinds[random(kinds.length)]();
}

/**
 * Registers would run out, so these are stores to distinct places. An offset reaches 4,096 bytes, and a block
 * longer than that is therefore a few layers of that many independent insns.
 */
function independent(index: number): string {
  return `sb ${REGISTERS[index % REGISTERS.length]}, ${(index % 4096) - 2048}(a0)`;
}

/** No insn reads what another writes, but they compete for the registers that they write. */
function noTrueDependence(index: number, random: Random): string {
  return `${['add', 'mul', 'xor'][random(3)]} ${REGISTERS[index % REGISTERS.length]}, a0, a1`;
}

function chain(_: number, random: Random): string {
  return ['add a0, a0, a1', 'mul a0, a0, a1', 'ld a0, 0(a0)'][random(3)];
}

export const SHAPES = {
  'random mix': mixed,
  'independent stores': independent,
  'independent arithmetic': noTrueDependence,
  'one chain': chain,
};

/** Functions of one block each, with `length` insns counting the return. */
export function typedAssembly(shape: (index: number, random: Random) => string, length: number, functions = 1): string {
  const random = seededRandom();
  const body = () => Array.from({ length: length - 1 }, (_, index) => `\t${shape(index, random)}\n`).join('');
  return Array.from({ length: functions }, (_, index) => `f${index}:\n${body()}\tret\n`).join('');
}
