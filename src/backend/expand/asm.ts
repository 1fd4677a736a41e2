// An asm statement, as an insn with the moves around it.
import type { Asm, Expression, Label, Place } from '../../c/tree';
import type { Type } from '../../c/types';
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import type { Emitter } from '../emit/emitter';
import { NO_CODE, type Block, type InlineAsm } from '../ir/insn';
import { INTEGER_MODES, bytesOf, isHardRegister, memory, withAddress } from '../ir/values';
import { asmPattern } from '../machine/instantiate';
import { checkOperands, clobbersOf, type CheckedOperand } from './asm-constraints';
import { planOperands, type Plan, type Source } from './asm-forms';
import { OperandNames, parseTemplate } from './asm-template';

/** As in GCC. */
const MAX_OPERANDS = 30;

/** What an asm needs of the function around it. */
export interface AsmContext {
  readonly emitter: Emitter;
  /** A register or a `const_int`. */
  valueOf(expression: Expression): Rtl;
  /** A `const_int` or a symbolic constant. It emits nothing. */
  constantOf(expression: Expression): Rtl | undefined;
  /** The `mem` of a place that is in memory, whose address need not be valid. That of an aggregate has mode `BLK`. */
  memoryOf(expression: Expression): Rtl | undefined;
  /** Works the place out now, and stores later. */
  assignerOf(place: Place): (value: Rtl) => void;
  readerAndAssignerOf(place: Place): { value: Rtl; assign(value: Rtl): void };
  modeOf(type: Type): string;
  blockOf(label: Label): Block;
}

/** One operand, ready for the insn. */
interface Placed {
  /** What the asm finds, and where it leaves its result. */
  readonly input?: Rtl;
  readonly output?: Rtl;
  /** Takes the result to the operand's place, if it is not there yet. */
  readonly store?: (result: Rtl) => void;
}

export function expandAsm(context: AsmContext, statement: Asm & { span: Span }): void {
  const { emitter } = context;
  const { machine } = emitter;
  const { outputs, inputs, labels, span } = statement;
  const inOuts = outputs.flatMap(({ constraint }, index) => (constraint.text.includes('+') ? index : []));
  const operandCount = outputs.length + inputs.length + inOuts.length;
  if (operandCount + labels.length > MAX_OPERANDS)
    throw new Fault(span, `an asm may have at most ${MAX_OPERANDS} operands and labels, and one with '+' counts twice`);
  const names = new OperandNames(statement, operandCount);
  const checked = checkOperands(machine, statement, names);
  const template = parseTemplate(statement, names);
  const clobbers = clobbersOf(machine, statement, checked);

  const plan = planOperands(
    machine,
    checked.map((operand) => sourceOf(context, operand)),
    span,
  );
  emitter.span = span;
  const placed = pin(
    emitter,
    plan,
    checked.map((operand, index) => place(emitter, plan, operand, index)),
  );
  const operands = [
    ...placed.map(({ input, output }) => (output ?? input)!),
    ...inOuts.map((index) => placed[index].input!),
  ];
  const targets = labels.map(({ label }) => context.blockOf(label));
  const hasStores = placed.some(({ store }) => store);
  const asm: InlineAsm = {
    template,
    constraints: constraintsOf(checked, inOuts, plan),
    outputCount: outputs.length,
    clobbers,
    labels: hasStores ? targets.map(() => emitter.func.newBlock()) : targets,
    isVolatile: statement.isVolatile || outputs.length === 0 || labels.length > 0,
  };
  const alternative = hasPins(plan) ? 0 : plan.alternative;
  emitter.add({
    kind: 'asm',
    code: NO_CODE,
    operands,
    alternative,
    pattern: asmPattern(asm, operands),
    notes: { span, asm },
  });

  storeResults(emitter, placed);
  if (!hasStores || labels.length === 0) return;
  const rest = emitter.func.newBlock();
  emitter.goto(rest);
  asm.labels.forEach((edge, index) => {
    emitter.place(edge);
    storeResults(emitter, placed);
    emitter.goto(targets[index]);
  });
  emitter.place(rest);
}

function sourceOf(context: AsmContext, operand: CheckedOperand): Source {
  const { value: expression, role, choices, pin } = operand;
  const { kind } = expression.type;
  if (kind === 'void' || kind === 'function')
    throw new Fault(expression.span, 'an operand of an asm must have a value');
  const isAggregate = kind === 'array' || kind === 'record';
  const mode = isAggregate ? 'BLK' : context.modeOf(expression.type);
  const wantsMemory = isAggregate || choices.some(({ allowsMemory }) => allowsMemory);
  const value =
    (role === 'input' && pin === undefined ? context.constantOf(expression) : undefined) ??
    (wantsMemory ? context.memoryOf(expression) : undefined);
  if (value) return { operand, mode, value };
  if (isAggregate) throw new Fault(expression.span, 'an array, struct or union in an asm must be an object in memory');
  if (role === 'input') return { operand, mode, value: context.valueOf(expression) };
  if (role === 'output') return { operand, mode, value: undefined, assign: context.assignerOf(expression as Place) };
  const both = context.readerAndAssignerOf(expression as Place);
  return { operand, mode, value: context.emitter.force(both.value, mode), assign: (result) => both.assign(result) };
}

/** Emits what gives an operand its form. */
function place(emitter: Emitter, plan: Plan, { role, choices }: CheckedOperand, index: number): Placed {
  const { func, machine } = emitter;
  const { value, assign, mode } = plan.sources[index];
  const form = plan.forms[index];
  const mem = value?.code === 'mem' ? value : undefined;
  const valid = (): Rtl => (mem ? emitter.addressable(mem) : value!);
  if (form === 'constant') return { input: value };
  if (form === 'memory') {
    const object = mem ?? memory(mode, func.newSlot(bytesOf(mode), bytesOf(mode)));
    const address = emitter.force(operandOf(object, 0), machine.wordMode);
    const fresh = (): Rtl => withAddress(object, address);
    if (!mem && value) emitter.move(fresh(), value);
    const store = assign && ((): void => assign(emitter.copy(fresh(), mode)));
    return { input: role === 'output' ? undefined : fresh(), output: role === 'input' ? undefined : fresh(), store };
  }
  if (role === 'input') {
    // A constant fills all of the output that it matches.
    const matched = plan.sources[choices[plan.alternative].matches ?? index].mode;
    const isWidened = value!.code === 'const_int' && INTEGER_MODES.indexOf(matched) > INTEGER_MODES.indexOf(mode);
    return { input: emitter.force(valid(), isWidened ? matched : mode) };
  }
  const input = role === 'in-out' ? emitter.force(valid(), mode) : undefined;
  return { input, output: func.newPseudo(mode), store: assign ?? ((result) => emitter.move({ ...valid() }, result)) };
}

/** This comes last, so that nothing else needs a register while these are taken. */
function pin(emitter: Emitter, { pins, forms }: Plan, placed: readonly Placed[]): Placed[] {
  return placed.map((one, index) => {
    const number = pins[index];
    if (number === undefined || forms[index] !== 'register') return one;
    const [input, output] = [one.input, one.output].map(
      (side) => side && emitter.machine.registers.reg(number, side.mode),
    );
    if (input) emitter.move(input, one.input!);
    return { ...one, input, output };
  });
}

function storeResults(emitter: Emitter, placed: readonly Placed[]): void {
  const results = placed.map(({ output }) =>
    output && isHardRegister(output) ? emitter.copy(output, output.mode) : output,
  );
  placed.forEach(({ store }, index) => store?.(results[index]!));
}

const hasPins = ({ pins }: Plan): boolean => pins.some((number) => number !== undefined);

/** Hard registers were placed for one alternative and order, so with those the allocator gets no others. */
function constraintsOf(checked: readonly CheckedOperand[], inOuts: readonly number[], plan: Plan): string[] {
  const isSettled = hasPins(plan);
  const open = (texts: readonly string[]): string => (isSettled ? texts[plan.alternative] : texts.join());
  return [
    ...checked.map(
      ({ role, isCommutative, texts }) =>
        (role !== 'input' ? '=' : isCommutative && !isSettled ? '%' : '') + open(texts),
    ),
    ...inOuts.map((index) =>
      open(
        checked[index].texts.map((text) => (plan.forms[index] === 'memory' ? text.replaceAll('&', '') : String(index))),
      ),
    ),
  ];
}
