// Where values live: the modes of C's types, and the register or memory of each variable.
import type { Global, Variable } from '../../c/tree';
import { isScalar, isSigned, sizeOf, type Type } from '../../c/types';
import { rtl } from '../../rtl/make';
import { isVectorMode } from '../../rtl/modes';
import { registerOf, withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { Fault } from '../../source/reporter';
import type { Emitter } from '../emit/emitter';
import { extend } from '../emit/operations';
import { moveVector } from '../emit/vectors';
import type { Extension } from '../ir/function';
import { FIRST_PSEUDO, ZERO, bytesOf, integerMode, lowPart, memory, set } from '../ir/values';
import { alignAddress } from './dynamic-stack';
import type { Symbols } from './symbols';

/** The mode that operations on a scalar or a vector are named by. */
export function operationMode(type: Type): string {
  if (type.kind === 'vector') return `V${type.count}${operationMode(type.element)}`;
  return type.kind === 'float' ? (type.size === 4 ? 'SF' : 'DF') : integerMode(sizeOf(type));
}

/** Whether a value of the type can be in a register. */
export const isValue = (type: Type): boolean => isScalar(type) || type.kind === 'vector';

export const extensionOf = (type: Type): Extension['code'] => (isSigned(type) ? 'sign_extend' : 'zero_extend');

/** A location is a `mem` whose address need not be valid, a pseudo, or the low part of one that is kept extended. */
export class Storage {
  /** The narrowest mode that the target compares. Narrower variables are kept extended to it. */
  readonly comparableMode: string;
  private readonly locations = new Map<Variable, Rtl>();
  /** Pseudos from this number on hold only intermediate values. */
  private firstIntermediate = FIRST_PSEUDO;
  /** What the entry must work out. */
  private readonly overAligned: { pointer: Rtl; slot: Rtl; alignment: number }[] = [];

  constructor(
    private readonly emitter: Emitter,
    private readonly symbols: Symbols,
  ) {
    const { machine } = emitter;
    this.comparableMode = machine.codeOf('cbranchsi4') === undefined ? machine.wordMode : 'SI';
  }

  /** That of the registers and memory that hold a value; `BLK` for an aggregate. */
  modeOf(type: Type): string {
    if (type.kind === 'vector') return operationMode(type);
    if (!isScalar(type)) return 'BLK';
    const { machine, span } = this.emitter;
    const mode = machine.carrierOf(operationMode(type));
    if (type.size <= machine.wordSize || mode === 'DF') return mode;
    const name = type.kind === 'integer' ? type.name : 'double';
    throw new Fault(
      span,
      `'${name}' is not supported on ${machine.target.name}, whose registers are too narrow for it`,
    );
  }

  /** How the calling convention widens a value, if it does. */
  passedExtension(type: Type): Extension['code'] | undefined {
    const { hooks, wordSize } = this.emitter.machine;
    const how =
      type.kind === 'integer' && type.size < wordSize ? hooks.calls.extension(type.size, type.isSigned) : 'none';
    return how === 'none' ? undefined : `${how}_extend`;
  }

  /** A location for a value that is passed or returned. Its whole register is what goes. */
  newPassed(type: Type): Rtl {
    return this.newRegister(this.modeOf(type), this.passedExtension(type), this.emitter.machine.wordMode);
  }

  /** A location for a scalar that has no address. */
  newTemporary(type: Type): Rtl {
    const mode = this.modeOf(type);
    const isNarrow = type.kind === 'integer' && type.size < bytesOf(this.comparableMode);
    const code = isNarrow ? (this.passedExtension(type) ?? extensionOf(type)) : undefined;
    return this.newRegister(mode, code, this.comparableMode);
  }

  locationOf(variable: Variable | Global): Rtl {
    if (variable.kind === 'global') {
      const isVolatile = variable.type.isVolatile;
      // Two names may be one object, by an alias in another file.
      const object = variable.isDefined && variable.linkage !== 'weak' ? variable.name : undefined;
      return memory('BLK', this.symbols.addressOf(variable), { object, isVolatile });
    }
    let location = this.locations.get(variable);
    if (!location) this.locations.set(variable, (location = this.newLocation(variable)));
    return location;
  }

  placeAt(variable: Variable, address: Rtl): void {
    this.keepPseudos();
    this.locations.set(
      variable,
      memory('BLK', address, { object: variable.name, isVolatile: variable.type.isVolatile }),
    );
  }

  /** A register or a constant. That of a variable in a register is the register itself. */
  read(location: Rtl): Rtl {
    const { emitter } = this;
    if (location.code !== 'mem') return location;
    if (!isVectorMode(location.mode)) return emitter.force(emitter.addressable(location), location.mode);
    const mem = emitter.addressable(location);
    const value = emitter.func.newPseudo(mem.mode);
    moveVector(emitter, value, mem);
    return value;
  }

  /** As `read`, for a value that is used more than once. */
  readToKeep(location: Rtl): Rtl {
    const value = this.read(location);
    this.keepPseudos();
    return value;
  }

  /** An intermediate value is used up by being written to a register. */
  write(location: Rtl, value: Rtl): void {
    const { emitter } = this;
    if (location.code === 'mem' && isVectorMode(location.mode))
      return moveVector(emitter, emitter.addressable(location), value);
    if (location.code === 'mem') return emitter.move(emitter.addressable(location), value);
    const whole = withoutSubreg(location);
    const code = location === whole ? undefined : emitter.func.extensions.get(registerOf(whole))!.code;
    const extended = (narrow: Rtl): Rtl => (code ? rtl(code, whole.mode, narrow) : narrow);
    if (this.tryRedirecting(value, (source) => set(whole, extended(source)))) return;
    const ready = code ? extend(emitter, code, value, location.mode, whole.mode) : value;
    if (!code || !this.tryRedirecting(ready, (source) => set(whole, source))) emitter.move(whole, ready);
  }

  /** Has the insn that just made an intermediate value write a location instead, which saves a copy. */
  private tryRedirecting(value: Rtl, patternOf: (source: Rtl) => Rtl): boolean {
    const isIntermediate = value.code === 'reg' && registerOf(value) >= this.firstIntermediate;
    return isIntermediate && this.emitter.tryReplacingLast(value, patternOf);
  }

  /** Emits what must run at the entry, once the whole body is expanded. */
  initialize(): void {
    const { emitter } = this;
    // Even before it is first set, a variable must hold a value of its type.
    for (const location of this.locations.values())
      if (location.code === 'subreg') emitter.move(withoutSubreg(location), ZERO);
    for (const { pointer, slot, alignment } of this.overAligned)
      emitter.move(pointer, alignAddress(emitter, emitter.force(slot, pointer.mode), alignment));
  }

  private keepPseudos(): void {
    this.firstIntermediate = FIRST_PSEUDO + this.emitter.func.pseudos.length;
  }

  private newRegister(mode: string, code: Extension['code'] | undefined, wideMode: string): Rtl {
    const { func } = this.emitter;
    const whole = func.newPseudo(code ? wideMode : mode);
    this.keepPseudos();
    if (!code) return whole;
    func.extensions.set(registerOf(whole), { code, from: mode });
    return lowPart(whole, mode);
  }

  private newLocation({ name, type, alignment, isAddressTaken }: Variable): Rtl {
    const { func, machine } = this.emitter;
    const { isVolatile } = type;
    if (isValue(type) && !isAddressTaken && !isVolatile && !func.callsReturnsTwice) return this.newTemporary(type);
    const { stackAlignment } = machine.hooks.calls;
    const size = Math.max(sizeOf(type), 1);
    if (alignment <= stackAlignment) return memory('BLK', func.newSlot(size, alignment), { object: name, isVolatile });
    const pointer = func.newPseudo(machine.wordMode);
    this.overAligned.push({
      pointer,
      slot: func.newSlot(size + alignment - stackAlignment, stackAlignment),
      alignment,
    });
    return memory('BLK', pointer, { object: name, isVolatile });
  }
}
