// Turns the pattern of an insn into a closure that carries it out.
import { partsOf } from '../backend/ir/effects';
import { INTEGER_MODES, bytesOf } from '../backend/ir/values';
import { isVectorMode, modeSize } from '../rtl/modes';
import { elementsOf, hasCall, operandOf, registerOf } from '../rtl/query';
import type { Rtl } from '../runtime/rtl';
import { addressIn, meaningless, testOf, valueOf, type Scope } from './expressions';
import { splitPairs } from './pairs';
import type { Action, Step } from './step';
import { Trap } from './trap';

/** What an insn needs in order to go elsewhere. */
export interface Control {
  /** The register. */
  readonly link: number;
  stepAt(address: number): Step;
  /** Of the insn that follows. */
  returnAddress(): number;
}

/** One `set`, in two halves, since all of a `parallel` is read before any of it is written. */
interface Assignment {
  readonly isStore: boolean;
  read(): void;
  write(): void;
}

const WITHOUT_EFFECT = new Set(['use', 'const_int', 'prefetch', 'clobber']);
const isReturn = ({ code }: Rtl): boolean => code === 'simple_return' || code === 'return';

export function actionOf(scope: Scope, control: Control, pattern: Rtl): Action {
  if (pattern.code === 'cond_exec') {
    const [holds, action] = [testOf(scope, operandOf(pattern, 0)), actionOf(scope, control, operandOf(pattern, 1))];
    return () => (holds() ? action() : undefined);
  }
  const parts = partsOf(pattern);
  const isTransfer = (part: Rtl): boolean =>
    isReturn(part) || hasCall(part) || (part.code === 'set' && operandOf(part, 0).code === 'pc');
  const transfer = transferOf(scope, control, parts.filter(isTransfer));
  const effect = effectOf(
    scope,
    parts.filter((part) => !isTransfer(part)),
  );
  if (!transfer || !effect) return transfer ?? effect ?? (() => undefined);

  const links = parts.some(hasCall) && !parts.some(isReturn);
  return () => {
    const destination = transfer();
    const link = links ? scope.registers.values[control.link] : undefined;
    effect();
    // The pattern of a call only clobbers the register that takes the return address.
    if (link !== undefined) scope.registers.values[control.link] = link;
    return destination;
  };
}

function transferOf(scope: Scope, control: Control, parts: readonly Rtl[]): Action | undefined {
  const calling = parts.find(hasCall);
  if (!calling) return parts[0] && jumpTo(scope, control, parts[0].code === 'set' ? operandOf(parts[0], 1) : parts[0]);
  const call = calling.code === 'set' ? operandOf(calling, 1) : calling;
  if (call.code !== 'call') throw meaningless(scope, call);
  const callee = jumpTo(scope, control, operandOf(operandOf(call, 0), 0));
  if (parts.some(isReturn)) return callee;
  const [link, returnAddress] = [scope.registers.writer(control.link, scope.wordMode), BigInt(control.returnAddress())];
  return () => {
    const destination = callee();
    link(returnAddress);
    return destination;
  };
}

function jumpTo(scope: Scope, control: Control, destination: Rtl): Action {
  const { code } = destination;
  if (code === 'pc') return () => undefined;
  if (code === 'if_then_else') {
    const holds = testOf(scope, operandOf(destination, 0));
    const [first, second] = [1, 2].map((index) => jumpTo(scope, control, operandOf(destination, index)));
    return () => (holds() ? first() : second());
  }
  const address = isReturn(destination)
    ? scope.registers.reader(control.link, scope.wordMode)
    : valueOf(scope, destination, scope.wordMode);
  if (code !== 'label_ref' && code !== 'symbol_ref') return () => control.stepAt(Number(address()));
  let step: Step | undefined;
  return () => (step ??= control.stepAt(Number(address())));
}

/** An unspec of nothing, with a clobber of all memory. */
function isBarrier(parts: readonly Rtl[]): boolean {
  const [unspec, clobber] = parts;
  if (parts.length !== 2 || !unspec.code.startsWith('unspec') || clobber.code !== 'clobber') return false;
  const [first, ...others] = elementsOf(unspec);
  return (
    operandOf(clobber, 0).mode === 'BLK' && others.length === 0 && first?.code === 'const_int' && first.fields[0] === 0n
  );
}

function effectOf(scope: Scope, parts: readonly Rtl[]): (() => undefined) | undefined {
  const { registers } = scope;
  const clobbered = parts
    .filter((part) => part.code === 'clobber' && operandOf(part, 0).code === 'reg')
    .map((part) => registerOf(operandOf(part, 0)));
  // Setting memory of no size only keeps other accesses in order.
  const active = parts
    .filter((part) => !WITHOUT_EFFECT.has(part.code) && !(part.code === 'set' && operandOf(part, 0).mode === 'BLK'))
    .flatMap(splitPairs);
  if (clobbered.length + active.length === 0 || scope.name === 'blockage' || isBarrier(parts)) return undefined;
  if (clobbered.length === 0 && active.length === 1 && active[0].code === 'set') {
    const to = operandOf(active[0], 0);
    const [value, write] = [valueOf(scope, operandOf(active[0], 1), to.mode), writerOf(scope, to)];
    return () => void write(value());
  }
  // Registers go first, so that a push finds its room on the stack.
  const assignments = active.map((part) => assignmentOf(scope, part)).sort((a, b) => +a.isStore - +b.isStore);
  return () => {
    for (const assignment of assignments) assignment.read();
    for (const number of clobbered) registers.clobber(number);
    for (const assignment of assignments) assignment.write();
  };
}

function assignmentOf(scope: Scope, part: Rtl): Assignment {
  if (part.code === 'trap_if') {
    const holds = testOf(scope, operandOf(part, 0));
    const read = (): void => {
      if (holds()) throw new Trap('instruction', 'the program reached a trap');
    };
    return { isStore: false, read, write: () => {} };
  }
  if (part.code !== 'set') throw meaningless(scope, part);
  const to = operandOf(part, 0);
  const source = valueOf(scope, operandOf(part, 1), to.mode);
  const place = to.code === 'mem' ? addressIn(scope, to) : undefined;
  let [value, address] = [0n, 0];
  const write = writerOf(scope, to, () => address);
  const read = (): void => {
    value = source();
    if (place) address = place();
  };
  return { isStore: place !== undefined, read, write: () => write(value) };
}

function writerOf(scope: Scope, to: Rtl, knownAddress?: () => number): (value: bigint) => void {
  const { memory, registers, widen } = scope;
  if (to.code === 'scratch') return () => {};
  if (to.code === 'zero_extract' || to.code === 'sign_extract') {
    const [width, position] = [1, 2].map((index) => valueOf(scope, operandOf(to, index), 'DI'));
    return fieldWriter(scope, operandOf(to, 0), width, position);
  }
  if (to.code === 'strict_low_part') {
    const low = operandOf(to, 0);
    const whole = { ...(low.code === 'subreg' ? operandOf(low, 0) : low), mode: 'DI' };
    const width = BigInt(8 * bytesOf(low.mode));
    return fieldWriter(
      scope,
      whole,
      () => width,
      () => 0n,
    );
  }
  const size = modeSize(to.mode) ?? Infinity;
  if ((size > 8 && !isVectorMode(to.mode)) || (to.code !== 'reg' && to.code !== 'mem')) throw meaningless(scope, to);
  if (to.code === 'reg' && widen && INTEGER_MODES.includes(to.mode)) {
    const write = registers.writer(registerOf(to), 'DI');
    return (value) => write(widen(value, size));
  }
  if (to.code === 'reg') return registers.writer(registerOf(to), to.mode);
  const address = knownAddress ?? addressIn(scope, to);
  return (value) => memory.store(address(), size, value);
}

function fieldWriter(scope: Scope, whole: Rtl, width: () => bigint, position: () => bigint): (value: bigint) => void {
  const [read, write] = [valueOf(scope, whole, whole.mode), writerOf(scope, whole)];
  return (value) => {
    const mask = ((1n << width()) - 1n) << position();
    write((read() & ~mask) | ((value << position()) & mask));
  };
}
