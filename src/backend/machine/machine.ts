// All that the backend knows of a target: its description, through the generated tables, and its hooks.
import { isFloatMode, isVectorMode } from '../../rtl/modes';
import { hasCall, operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { BackendHooks } from '../../target/backend-hooks';
import type { ConfiguredTarget } from '../../target/create';
import type { Patterns } from '../../target/patterns';
import type { Recognized } from '../../target/target';
import { partsOf } from '../ir/effects';
import { destinationOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import { NO_CODE, type Insn, type InsnKind, type InsnNotes } from '../ir/insn';
import { bytesOf, integerMode, isFrameAddress, isRegister, set, splitOffset } from '../ir/values';
import { CallingConvention } from './calling-convention';
import { Constraints, type OperandConstraint } from './constraints';
import { asmPattern, instantiate } from './instantiate';
import { compilerC, type CompilerState } from './preparation';
import { HardRegisters, requiredConstant } from './registers';
import { Selector } from './select';

/** For a description without the attribute `length`. */
const USUAL_LENGTH = 4;

export class Machine {
  readonly state: CompilerState = { func: undefined, isAllocated: false };
  readonly wordSize: number;
  /** Also that of pointers. */
  readonly wordMode: string;
  readonly patterns: Patterns;
  readonly registers: HardRegisters;
  readonly constraints: Constraints;
  readonly convention: CallingConvention;
  readonly selector: Selector;
  private readonly codes = new Map<string, number>();
  private readonly lengths: (insn: Recognized) => number;
  private readonly reaches: (insn: Recognized) => number;
  private readonly offsets: readonly [least: number, greatest: number];

  constructor(
    readonly target: ConfiguredTarget,
    readonly hooks: BackendHooks,
  ) {
    this.wordSize = requiredConstant(target, 'UNITS_PER_WORD');
    this.wordMode = integerMode(this.wordSize);
    this.patterns = target.patternsFor(compilerC(this.state));
    this.registers = new HardRegisters(target, hooks);
    this.constraints = new Constraints(this.patterns, this.registers, this.wordMode);
    this.convention = new CallingConvention(hooks.calls, this.registers, this.wordSize);
    this.selector = new Selector(target, this.patterns, this.constraints, this.state, (mode, at) =>
      this.isValidAddress(mode, at),
    );
    this.lengths = this.patterns.numericAttribute('length', USUAL_LENGTH);
    this.reaches = this.patterns.numericAttribute('reach', 0);
    this.offsets = [target.constant('MIN_ADDRESS_OFFSET') ?? 0, target.constant('MAX_ADDRESS_OFFSET') ?? 0];
    target.insns.forEach(({ name }, code) => {
      if (name === '' || name.startsWith('*')) return;
      const { condition } = this.patterns.definitionOf(code);
      if (condition.includes('operands') || this.patterns.holds(condition, [])) this.codes.set(name, code);
    });
  }

  /** Must come before anything is emitted for a function. */
  begin(func: RtlFunction): void {
    this.state.func = func;
    this.state.isAllocated = false;
  }

  /** Of a named insn or expander whose condition holds. */
  codeOf(name: string): number | undefined {
    return this.codes.get(name);
  }

  /** A target that cannot move floating-point values holds them as integers. */
  carrierOf(mode: string): string {
    return isFloatMode(mode) && !this.codes.has(`mov${mode.toLowerCase()}`) ? integerMode(bytesOf(mode)) : mode;
  }

  /** That in which a function saves a register for its caller. */
  savedModeOf(register: number): string {
    if (register === this.registers.returnAddress || this.constraints.of('r').choices[0].registers.has(register))
      return this.wordMode;
    return this.carrierOf('DF') === 'DF' ? 'DF' : 'SF';
  }

  /** Whether a value outlives a call in this register. A vector may be wider than what is saved. */
  isKeptByCalls(register: number, mode: string): boolean {
    if (!this.registers.callSaved.has(register)) return false;
    return !isVectorMode(mode) || bytesOf(mode) <= bytesOf(this.savedModeOf(register));
  }

  /** Any place in the frame is valid until the frame is laid out. */
  isValidAddress(mode: string, address: Rtl): boolean {
    if (isFrameAddress(address)) return true;
    if (this.hooks.isValidAddress) return this.hooks.isValidAddress(mode, address);
    const [base, offset] = splitOffset(address);
    return isRegister(base) && offset >= this.offsets[0] && offset <= this.offsets[1];
  }

  /** The insn that has exactly this pattern, if the target has one. Hard registers must meet their constraints. */
  select(pattern: Rtl, notes: InsnNotes): Insn | undefined {
    if (pattern.code === 'set' && isFrameAddress(operandOf(pattern, 1))) {
      const operands = [operandOf(pattern, 0)];
      if (!isRegister(operands[0])) return undefined;
      return { code: NO_CODE, operands, alternative: 0, kind: 'frame address', pattern, notes };
    }
    const found = this.selector.select(pattern);
    if (!found) return undefined;
    return {
      code: found.code,
      operands: found.operands,
      alternative: found.alternative,
      kind: kindOf(pattern),
      pattern,
      notes,
    };
  }

  /** As `select`, adding clobbers if that is needed. The caller must know that no hard register in them is live. */
  selectWithClobbers(pattern: Rtl, notes: InsnNotes): Insn | undefined {
    let insn = this.select(pattern, notes);
    for (const clobbering of insn ? [] : this.selector.withClobbers(pattern)) insn ??= this.select(clobbering, notes);
    return insn;
  }

  /** The same insn with other operands, unchecked. A `match_operator` gives only its code. */
  withOperands(insn: Insn, operands: readonly Rtl[], alternative: number, notes = insn.notes): Insn {
    const { code, kind } = insn;
    if (code !== NO_CODE) {
      const pattern = instantiate(this.target.patternOf(code)!, operands);
      return { code, operands, alternative, kind, pattern, notes };
    }
    const pattern = notes.asm ? asmPattern(notes.asm, operands) : set(operands[0], operandOf(insn.pattern, 1));
    return { code, operands, alternative, kind, pattern, notes };
  }

  /** One for each operand. */
  constraintsOf({ code, notes }: Insn): readonly OperandConstraint[] {
    if (code !== NO_CODE) return this.selector.constraintsOf(code);
    return (notes.asm?.constraints ?? ['=r']).map((text) => this.constraints.of(text));
  }

  /** In bytes, at most. That of an asm is a guess by its lines. */
  lengthOf(insn: Insn): number {
    if (insn.code !== NO_CODE) return this.lengths(insn);
    const text = insn.notes.asm?.template.map((part) => (typeof part === 'string' ? part : '%')).join('');
    return text === undefined
      ? USUAL_LENGTH
      : text.split(/[\n;]/).filter((line) => line.trim()).length * 8 * USUAL_LENGTH;
  }

  /** How far a branch or jump can go, in bytes. */
  reachOf(insn: Insn): number {
    return (insn.code !== NO_CODE && this.reaches(insn)) || Infinity;
  }

  latencyOf(insn: Insn): number {
    const reservation = insn.code === NO_CODE ? undefined : this.target.reservationOf(insn);
    return reservation === undefined ? 1 : this.target.automata.reservations[reservation].latency;
  }
}

function kindOf(pattern: Rtl): InsnKind {
  if (pattern.code === 'set' && operandOf(pattern, 0).code !== 'pc')
    return operandOf(pattern, 1).code === 'call' ? 'call' : 'plain';
  if (partsOf(pattern).some(({ code }) => code === 'simple_return' || code === 'return')) return 'return';
  const destination = destinationOf(pattern)?.code;
  if (destination === undefined) return hasCall(pattern) ? 'call' : 'plain';
  return destination === 'if_then_else' ? 'branch' : destination === 'label_ref' ? 'jump' : 'dispatch';
}
