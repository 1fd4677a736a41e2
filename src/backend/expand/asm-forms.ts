// Decides which operands of an asm are constants, memory and registers, by the alternative that needs the fewest moves.
// Which registers they get is left to the allocator, except for register variables.
import { rtl } from '../../rtl/make';
import type { Rtl } from '../../runtime/rtl';
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { isRegister, valueOf } from '../ir/values';
import type { Machine } from '../machine/machine';
import type { CheckedOperand } from './asm-constraints';

export type Form = 'constant' | 'memory' | 'register';

/** An operand that has been worked out. */
export interface Source {
  readonly operand: CheckedOperand;
  readonly mode: string;
  /** A constant, a `mem` or a register. Absent for an output that is not in memory. */
  readonly value: Rtl | undefined;
  /** For an output that is not in memory. */
  readonly assign?: (value: Rtl) => void;
}

export interface Plan {
  readonly alternative: number;
  /** By operand. Commutative ones may have changed places. */
  readonly sources: readonly Source[];
  readonly forms: readonly Form[];
  readonly pins: readonly (number | undefined)[];
}

/** In the units of a `?`. */
const MOVE_COST = 3;

export function planOperands(machine: Machine, sources: readonly Source[], span: Span): Plan {
  const operands = sources.map(({ operand }) => operand);
  const first = operands.findIndex(({ isCommutative }) => isCommutative);
  const orders = first < 0 ? [sources] : [sources, sources.toSpliced(first, 2, sources[first + 1], sources[first])];
  let best: { plan: Plan; cost: number } | undefined;
  const faults: Fault[] = [];
  for (const order of orders) {
    for (let alternative = 0; alternative < (operands[0]?.choices.length ?? 1); alternative++) {
      const forms = order.map((source, index) => formOf(machine, operands, index, alternative, source));
      const misfit = forms.indexOf(undefined);
      const pins =
        misfit < 0 ? pinsOf(machine, operands, alternative, order) : misfitOf(machine, operands[misfit], order[misfit]);
      if (pins instanceof Fault) {
        faults.push(pins);
        continue;
      }
      const moves = order.filter(({ value }, index) => forms[index] !== formAsItIs(value)).length;
      const cost = operands.reduce((sum, { choices }) => sum + choices[alternative].penalty, moves * MOVE_COST);
      if (!best || cost < best.cost)
        best = { plan: { alternative, sources: order, forms: forms as Form[], pins }, cost };
    }
  }
  if (best) return best.plan;
  throw operands[0].choices.length === 1
    ? faults[0]
    : new Fault(span, 'the operands of this asm meet none of its alternatives', {
        span: faults[0].span,
        message: `in the first, ${faults[0].message}`,
      });
}

const formAsItIs = (value: Rtl | undefined): Form =>
  !value || isRegister(value) ? 'register' : value.code === 'mem' ? 'memory' : 'constant';

function formOf(
  machine: Machine,
  operands: readonly CheckedOperand[],
  index: number,
  alternative: number,
  source: Source,
): Form | undefined {
  const { patterns, registers, wordMode } = machine;
  const { mode, value, operand } = source;
  const choice = operands[index].choices[alternative];
  const { allowsAnything, matches, others } = choice;
  const form = formAsItIs(value);
  if (operand.pin !== undefined && (allowsAnything || matches !== undefined || choice.registers.size > 0))
    return allowsAnything || matches !== undefined || choice.registers.has(operand.pin) ? 'register' : undefined;
  // An address in an asm is always a register.
  const meets = (candidate: Rtl): boolean =>
    allowsAnything || others.some((name) => name !== 'p' && patterns.meetsConstraint(name, candidate));
  if (form === 'constant' && meets(value!)) return 'constant';
  const isMatched = operands.some(({ choices }) => choices[alternative].matches === index);
  const takesMemory = !isMatched && meets(rtl('mem', mode, registers.reg(registers.scratch, wordMode)));
  const takesRegister = mode !== 'BLK' && (allowsAnything || matches !== undefined || choice.registers.size > 0);
  if (takesMemory && (form === 'memory' || !takesRegister)) return 'memory';
  return takesRegister ? 'register' : undefined;
}

function misfitOf({ registers }: Machine, { constraint }: CheckedOperand, { operand, mode, value }: Source): Fault {
  const fault = (what: string): Fault =>
    new Fault(operand.value.span, `${what} does not meet the constraint ${quote(constraint.text)}`);
  if (operand.pin !== undefined) return fault(`the register ${quote(registers.nameOf(operand.pin))}`);
  if (mode === 'BLK') return fault('an array, struct or union can only be in memory, and so');
  if (formAsItIs(value) === 'constant') return fault(`the constant ${valueOf(value!) ?? 'address'}`);
  return fault(operand.role === 'input' ? 'this operand is no constant, and so' : 'an output');
}

/** The hard registers of register variables, and of the operands that match them. */
function pinsOf(
  { registers }: Machine,
  operands: readonly CheckedOperand[],
  alternative: number,
  sources: readonly Source[],
): (number | undefined)[] | Fault {
  const pins = sources.map(({ operand }) => operand.pin);
  const fault = (index: number, problem: string): Fault => new Fault(sources[index].operand.value.span, problem);
  const choices = operands.map((operand) => operand.choices[alternative]);
  for (const [index, { matches, registers: own }] of choices.entries()) {
    const pin = matches === undefined ? undefined : (pins[matches] ?? pins[index]);
    if (pin === undefined || (pins[index] !== undefined && own.has(pins[index]))) continue;
    const output = choices[matches!];
    if ((pins[index] ?? pin) !== pin || !(output.allowsAnything || output.registers.has(pin)))
      return fault(index, `this operand must match operand ${matches}, which cannot be in the same register`);
    pins[index] = pins[matches!] = pin;
  }
  for (const [index, pin] of pins.entries()) {
    const clashes = (other: number | undefined, earlier: number): boolean => {
      if (pin === undefined || other !== pin || earlier >= index || choices[index].matches === earlier) return false;
      if (operands[index].role !== 'input' || choices[earlier].isEarlyClobber) return true;
      return operands[earlier].role !== 'output' && variableOf(sources[earlier]) !== variableOf(sources[index]);
    };
    const earlier = pins.findIndex(clashes);
    if (earlier >= 0)
      return fault(index, `operands ${earlier} and ${index} cannot both be in ${quote(registers.nameOf(pin!))}`);
  }
  return pins;
}

const variableOf = ({ operand: { value } }: Source): object => (value.kind === 'variable' ? value.variable : value);
