// A description of our own, made from a seed, that is as large as a port with a scalable vector extension.
import { Dice } from '../test/support/dice';

/** Modes that GCC's generators for aarch64 know, so that they can read the description too. */
const ELEMENTS = [
  ['QI', 8, ['V8', 'V16', 'VNx2', 'VNx4', 'VNx8', 'VNx16', 'VNx32', 'VNx48', 'VNx64']],
  ['HI', 16, ['V4', 'V8', 'VNx2', 'VNx4', 'VNx8', 'VNx16', 'VNx24', 'VNx32']],
  ['SI', 32, ['V2', 'V4', 'VNx2', 'VNx4', 'VNx8', 'VNx12', 'VNx16']],
  ['DI', 64, ['V2', 'VNx2', 'VNx4', 'VNx6', 'VNx8']],
] as const;
const MODES = ELEMENTS.flatMap(([element, bits, counts]) =>
  counts.map((count) => ({ name: count + element, element, bits, mask: `VNx${128 / bits}BI` })),
);
const CODES = ['plus', 'minus', 'mult', 'and', 'ior', 'xor', 'smin', 'smax', 'umin', 'umax', 'ashift', 'lshiftrt'];
const SHORT_TYPES = ['alu', 'shift', 'load', 'store', 'branch', 'move', 'valu', 'vmove', 'vmask', 'vload'];
const LONG_TYPES = ['div', 'fdiv', 'vdiv'];
const TYPES = [...SHORT_TYPES, ...LONG_TYPES.flatMap((type) => [type, `${type}_short`])];
const SOURCE_CONSTRAINTS = ['v', 'v', 'v', 'We', 'Wz', 'Wk', '0'];

const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

function preamble(cores: number): string {
  const modeAttribute = (name: string, of: (mode: (typeof MODES)[number]) => string | number): string =>
    `(define_mode_attr ${name} [${MODES.map((mode) => `(${mode.name} "${of(mode)}")`).join(' ')}])`;
  return `
(define_attr "cpu" "${times(cores, (core) => `core${core}`).join()}" (const (symbol_ref "selected_core")))
(define_attr "type" "${TYPES.join()}" (const_string "alu"))
(define_attr "width" "8,16,32,64" (const_string "64"))
(define_attr "length" "" (const_int 4))
(define_register_constraint "v" "VECTOR_REGS")
(define_register_constraint "We" "EVEN_VECTOR_REGS")
(define_register_constraint "Wm" "MASK_REGS")
(define_constraint "Wz" "Zeros." (and (match_code "const_vector") (match_test "is_all_zeros (op)")))
(define_constraint "Wk" "Small equal elements." (and (match_code "const_vector") (match_test "is_small_splat (op)")))
(define_predicate "source_operand" (ior (match_operand 0 "register_operand") (match_code "const_vector")))
(define_predicate "count_operand" (ior (match_operand 0 "register_operand") (match_code "const_int")))
${modeAttribute('ELEMENT', ({ element }) => element)}
${modeAttribute('MASK', ({ mask }) => mask)}
${modeAttribute('bits', ({ bits }) => bits)}
`;
}

/** A masked vector operation over some modes and codes, with iterators of its own and at most `room` copies. */
function family(id: number, room: number, dice: Dice): { text: string; insns: number } {
  const some = <T>(all: readonly T[], count: number): T[] =>
    all.slice(dice.below(all.length - count + 1)).slice(0, count);
  const modes = some(MODES, Math.min(room, 8 + dice.below(MODES.length - 7)));
  const codes = some(CODES, Math.min(Math.floor(room / modes.length), 1 + dice.below(4)));
  const alternatives = 2 + 2 * dice.below(4);
  const constraint = (choices: readonly string[]): string => times(alternatives, () => dice.pick(choices)).join();
  const source = (number: number): string =>
    `(match_operand:V${id} ${number} "source_operand" "${constraint(SOURCE_CONSTRAINTS)}")`;
  const scalar = (number: number): string =>
    `(vec_duplicate:V${id} (match_operand:<ELEMENT> ${number} "register_operand" "${constraint(['r'])}"))`;
  const controls = times(
    2 + dice.below(3),
    (index) => `(match_operand ${5 + index} "count_operand" "${constraint(['r', 'i'])}")`,
  );
  const lines = times(alternatives, (index) => `v<code>${id}.<bits>${index % 2 ? '.m' : ''}\\t%0,%3,%4`);
  const text = `
(define_mode_iterator V${id} [${modes.map(({ name, bits }) => `(${name} "MAX_ELEMENT_BITS >= ${bits}")`).join(' ')}])
(define_code_iterator operation${id} [${codes.join(' ')}])
(define_insn "masked${id}_<code><mode>"
  [(set (match_operand:V${id} 0 "register_operand" "=${constraint(['v', 'We', '&v'])}")
        (if_then_else:V${id}
          (unspec:<MASK> [(match_operand:<MASK> 1 "register_operand" "${constraint(['Wm', 'v'])}")
                          ${controls.join('\n                          ')}
                          (reg:SI 66)] ${id % 200})
          (operation${id}:V${id} ${source(3)}
            ${dice.oneIn(3) ? scalar(4) : source(4)})
          ${source(2)}))]
  "TARGET_VECTOR_${id % 12}"
  "@\n   ${lines.join('\n   ')}"
  [(set_attr "type" "${constraint(TYPES)}")
   (set_attr "width" "<bits>")])
`;
  return { text, insns: modes.length * codes.length };
}

/** Two insns issue in a cycle, and three dividers are not pipelined. The states are about the product of their times. */
function core(id: number, dice: Dice): string {
  const unit = (name: string): string => `c${id}_${name}`;
  const slot = `(${unit('slot0')}|${unit('slot1')})`;
  const reservation = (type: string, latency: number, units: string): string =>
    `(define_insn_reservation "${unit(`insn_${type}`)}" ${latency} (and (eq_attr "cpu" "core${id}") (eq_attr "type" "${type}")) "${units}")`;
  const ports = ['memory', 'vector'];
  const divider = 16 + dice.below(9);
  const busy = [divider, 14, Math.round(DIVIDER_PRODUCT / divider)];
  return [
    `(define_automaton "core${id}")`,
    `(define_cpu_unit "${['slot0', 'slot1', ...ports, ...LONG_TYPES].map(unit).join()}" "core${id}")`,
    ...SHORT_TYPES.map((type) => {
      const port = /load|store/.test(type) ? 'memory' : type[0] === 'v' ? 'vector' : undefined;
      return reservation(type, 1 + dice.below(4), port ? `${slot}+${unit(port)}` : slot);
    }),
    ...LONG_TYPES.flatMap((type, index) => [
      reservation(type, busy[index] + 1, `${slot}+${unit(type)},${unit(type)}*${busy[index]}`),
      reservation(`${type}_short`, 5, `${slot}+${unit(type)},${unit(type)}*${3 + dice.below(4)}`),
    ]),
    `(define_bypass 1 "${unit('insn_*load')}" "${unit('insn_store')}")`,
    '',
  ].join('\n');
}

/** Of the times of a core's first and third dividers. */
const DIVIDER_PRODUCT = 540;

export function largeDescription(insns: number, cores: number, seed: number): string {
  const dice = new Dice(seed);
  const pieces = [preamble(cores), ...times(cores, (id) => core(id, dice))];
  for (let id = 0, room = insns; room > 0; id++) {
    const made = family(id, room, dice);
    pieces.push(made.text);
    room -= made.insns;
  }
  return pieces.join('');
}
