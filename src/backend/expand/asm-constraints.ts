// Checks the constraints of an asm, and resolves its clobbers and register variables.
import type { Asm, AsmOperand, AsmText } from '../../c/tree';
import { rtl } from '../../rtl/make';
import { nodesOf, operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { Fault } from '../../source/reporter';
import { closest, count, quote } from '../../source/wording';
import type { Choice } from '../machine/constraints';
import type { Machine } from '../machine/machine';
import type { OperandNames } from './asm-template';

const MAX_CONSTRAINT_LENGTH = 200;
const allMemory = (): Rtl => rtl('mem', 'BLK', rtl('scratch', 'VOID'));

export interface CheckedOperand extends AsmOperand {
  readonly role: 'output' | 'in-out' | 'input';
  readonly isCommutative: boolean;
  /** One for each alternative, with numbers for names, and without `=`, `+` and `%`. */
  readonly texts: readonly string[];
  readonly choices: readonly Choice[];
  /** That of a register variable. */
  readonly pin: number | undefined;
}

export function checkOperands(machine: Machine, { outputs, inputs }: Asm, names: OperandNames): CheckedOperand[] {
  const all = [...outputs, ...inputs].map((operand, index) =>
    checkOperand(machine, operand, index < outputs.length, names),
  );
  for (const operand of all) {
    const { constraint, choices } = operand;
    if (choices.length !== all[0].choices.length)
      throw new Fault(
        constraint.span,
        `this constraint has ${count(choices.length, 'alternative')}, but the first has ${all[0].choices.length}`,
        { span: all[0].constraint.span, message: 'the first is here' },
      );
    choices.forEach((_, alternative) => checkMatch(all, operand, alternative));
  }
  if (all.at(-1)?.constraint.text.includes('%'))
    throw new Fault(
      all.at(-1)!.constraint.span,
      "'%' lets an operand change places with the next, but this is the last",
    );
  return all;
}

function checkOperand(machine: Machine, operand: AsmOperand, isOutput: boolean, names: OperandNames): CheckedOperand {
  const { constraint } = operand;
  const { text, span } = constraint;
  if (text.length > MAX_CONSTRAINT_LENGTH)
    throw new Fault(span, `a constraint may have at most ${MAX_CONSTRAINT_LENGTH} characters`);
  const signs = text.match(isOutput ? /[=+]/g : /[=+&]/g) ?? [];
  if (isOutput && signs.length !== 1) throw new Fault(span, "the constraint of an output must have one '=' or '+'");
  if (!isOutput && signs.length > 0)
    throw new Fault(span, `the constraint of an input cannot have ${quote(signs[0]!)}`);
  const texts = text
    .replace(/[=+%\s]/g, '')
    .replace(/\[([^\]]*)\]/g, (_, name: string) => String(names.numberOf(name, constraint)))
    .split(',')
    .map((one) => one || 'X');
  const choices = texts.map((one) => machine.constraints.of(one).choices[0]);
  const [unknown] = choices.flatMap((choice) => choice.unknown);
  if (unknown !== undefined) throw new Fault(span, `${machine.target.name} has no constraint ${quote(unknown)}`);
  const role = !isOutput ? 'input' : signs[0] === '+' ? 'in-out' : 'output';
  return {
    ...operand,
    role,
    isCommutative: !isOutput && text.includes('%'),
    texts,
    choices,
    pin: pinOf(machine, operand),
  };
}

function checkMatch(all: readonly CheckedOperand[], operand: CheckedOperand, alternative: number): void {
  const { matches } = operand.choices[alternative];
  if (matches === undefined) return;
  const fault = (problem: string): Fault => new Fault(operand.constraint.span, problem);
  const role = all.at(matches)?.role;
  if (operand.role !== 'input') throw fault('only an input can match another operand');
  if (role === 'in-out') throw fault(`operand ${matches} has '+', so it already has an input`);
  if (role !== 'output') throw fault(`an input can only match an output, and operand ${matches} is none`);
  const { registers, allowsAnything } = all[matches].choices[alternative];
  if (registers.size === 0 && !allowsAnything)
    throw fault(`operand ${matches} allows no register, so it cannot be matched`);
  if (all.find(({ choices }) => choices[alternative]?.matches === matches) !== operand)
    throw fault(`an earlier input already matches operand ${matches}`);
}

function registerNamed({ registers, target }: Machine, { text, span }: AsmText): number {
  const name = text.replace(/^[%#]/, '');
  const number = /^\d+$/.test(name) ? registers.all.find((one) => one === Number(name)) : registers.numberOf(name);
  if (number !== undefined) return number;
  const guess = closest(name, [...registers.allNames(), 'memory']);
  const advice = guess === undefined ? '' : `; did you mean ${quote(guess)}?`;
  throw new Fault(span, `${target.name} has no register ${quote(text)}${advice}`);
}

function pinOf(machine: Machine, { value }: AsmOperand): number | undefined {
  const register = value.kind === 'variable' && value.variable.kind === 'local' ? value.variable.register : undefined;
  if (!register) return undefined;
  const { name, span } = register;
  const number = registerNamed(machine, { text: name, span });
  const { allocatable, returnAddress } = machine.registers;
  if (allocatable.includes(number) || number === returnAddress) return number;
  throw new Fault(span, `${quote(name)} is set aside on ${machine.target.name}, so it cannot hold a variable`);
}

const flagsByMachine = new WeakMap<Machine, readonly Rtl[]>();

/** The hard registers that the description's insns write in a mode of condition codes. */
function flagsOf(machine: Machine): readonly Rtl[] {
  if (!flagsByMachine.has(machine)) {
    const { target, registers } = machine;
    const writesFlags = (part: Rtl): boolean =>
      /^(set|clobber)$/.test(part.code) &&
      operandOf(part, 0).code === 'reg' &&
      operandOf(part, 0).mode.startsWith('CC');
    const patterns = target.insns.flatMap((_, code) => target.patternOf(code) ?? []);
    const numbers = patterns
      .flatMap((pattern) => nodesOf(pattern, writesFlags))
      .map((part) => registerOf(operandOf(part, 0)));
    flagsByMachine.set(
      machine,
      [...new Set(numbers)].map((number) => registers.reg(number, 'CC')),
    );
  }
  return flagsByMachine.get(machine)!;
}

/** Each once. A basic asm may touch any memory. */
export function clobbersOf(machine: Machine, { clobbers, isBasic }: Asm, operands: readonly CheckedOperand[]): Rtl[] {
  const { registers, wordMode } = machine;
  const named = new Map<number, Rtl>();
  for (const clobber of clobbers) {
    const { text, span } = clobber;
    if (text === 'cc') for (const reg of flagsOf(machine)) named.set(registerOf(reg), reg);
    if (text === 'cc' || text === 'memory' || text === '') continue;
    const number = registerNamed(machine, clobber);
    if (number === registers.stackPointer) throw new Fault(span, 'an asm cannot clobber the stack pointer');
    const holder = operands.find(({ pin }) => pin === number);
    if (holder)
      throw new Fault(span, `${quote(text)} is clobbered, but it holds an operand`, {
        span: holder.value.span,
        message: 'the operand is here',
      });
    named.set(number, registers.reg(number, wordMode));
  }
  return [...named.values(), ...(isBasic || clobbers.some(({ text }) => text === 'memory') ? [allMemory()] : [])];
}
