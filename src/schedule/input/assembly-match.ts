// Matches a typed instruction against the forms of its mnemonic.
import { integer, register, rtl } from '../../rtl/make';
import { hasCall } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Target } from '../../target/target';
import type { Insn } from '../program';
import { formsOf, needsGuess, type Form, type Forms, type Slot } from './assembly-forms';
import { offsetOf, OperandReader, type Leniency, type Reading } from './assembly-operands';
import { isSameOperand, substitute } from './assembly-rtl';
import type { Token } from './assembly-tokens';

export type Meaning = Pick<Insn, 'pattern' | 'recognized' | 'reservation' | 'kind' | 'isBarrier'>;

/** An operand as typed: its tokens run from `first` up to `next`. */
export interface Typed extends Reading {
  readonly slot: Slot;
  readonly first: number;
}

/** The most combinations of sample operands that are tried on one form. */
const MAX_TRIALS = 20_000;

function stemOf(token: Token | undefined, suffix: Slot | string | undefined): Token | undefined {
  if (typeof suffix !== 'string' || suffix[0] !== '.' || token?.kind !== 'word') return undefined;
  const hasSuffix = token.text.length > suffix.length && token.text.toLowerCase().endsWith(suffix);
  return hasSuffix ? { ...token, text: token.text.slice(0, -suffix.length) } : undefined;
}

export class Matcher {
  readonly forms: Forms;
  readonly reader: OperandReader;
  private readonly examples = new Map<Form, readonly Rtl[] | undefined>();

  constructor(private readonly target: Target) {
    this.forms = formsOf(target);
    this.reader = new OperandReader(target, this.forms.addresses.size > 0);
  }

  /** `isLabel` says whether the input defines a name, which may then be a symbol although it names a register. */
  match(forms: readonly Form[], tokens: readonly Token[], isLabel: (name: string) => boolean): Meaning | undefined {
    const anyWordIsRegister = !this.reader.registers.areDeclared;
    const lenient = (form: Form): Leniency => ({
      anyWordIsRegister,
      isSymbol: (word) => isLabel(word) || (form.parts.length === 1 && hasCall(form.pattern)),
    });
    for (const leniencyOf of [(): Leniency => ({}), lenient]) {
      for (const form of forms) {
        const meaning = this.parse(form, tokens, leniencyOf(form), (typed) => this.meaningOf(form, typed));
        if (meaning) return meaning;
      }
    }
    return undefined;
  }

  /** Offers each way to read the tokens as this form to `take`, until it gives a result. */
  parse<T>(
    form: Form,
    tokens: readonly Token[],
    leniency: Leniency,
    take: (typed: readonly Typed[]) => T | undefined,
  ): T | undefined {
    return this.parseFrom(form, tokens, 0, leniency, (typed, next) =>
      next === tokens.length ? take(typed) : undefined,
    );
  }

  /** As `parse`, of the tokens from `start` up to any `next`. */
  private parseFrom<T>(
    { parts, pattern }: Form,
    tokens: readonly Token[],
    start: number,
    leniency: Leniency,
    take: (typed: readonly Typed[], next: number) => T | undefined,
  ): T | undefined {
    const typed: Typed[] = [];
    const from = (index: number, at: number): T | undefined => {
      if (index === parts.length) return take(typed, at);
      const part = parts[index];
      // Assemblers that mark a constant with `#` do not insist on it.
      if (part === '#' && tokens[at]?.text !== '#') return from(index + 1, at);
      if (typeof part === 'string') return this.spells(tokens[at], part) ? from(index + 1, at + 1) : undefined;
      // A register and its suffix, as in `v0.4s`, are one word.
      const stem = stemOf(tokens[at], parts[index + 1]);
      const readings = this.reader.readings(part, stem ? tokens.with(at, stem) : tokens, at, leniency);
      if (pattern.code !== 'mem') readings.push(...this.memoryAt(part, tokens, at, leniency));
      if (parts[index + 1] === '(' && tokens[at]?.text === '(') readings.push({ value: integer(0n), next: at });
      for (const { value, next, standIn } of readings) {
        typed.push({ value, next, standIn, slot: part, first: at });
        const result = from(stem && next === at + 1 ? index + 2 : index + 1, next);
        if (result !== undefined) return result;
        typed.pop();
      }
      return undefined;
    };
    return from(0, start);
  }

  /** Each memory operand that starts here, in the description's own forms of address. */
  private memoryAt(slot: Slot, tokens: readonly Token[], at: number, leniency: Leniency): Reading[] {
    if (slot.role !== 'value' || slot.letter !== '') return [];
    return (this.forms.addresses.get(this.reader.modeOf(slot)) ?? []).flatMap(
      (form) =>
        this.parseFrom(form, tokens, at, leniency, (typed, next) => {
          const value = leniency.anyAddressFits
            ? this.memorySample(form.pattern.mode)
            : this.meaningOf(form, typed)?.pattern;
          return value && { value, next };
        }) ?? [],
    );
  }

  /** Whether an operand may stand in the form, if the others are right. */
  fits(form: Form, operand: number, value: Rtl): boolean {
    const example = this.exampleOf(form);
    if (!example) return false;
    const operands = example.with(operand, value);
    this.tie(form, operands);
    return this.accepts(form, operands);
  }

  /** An operand of each kind that can be typed. */
  samples(mode: string): Rtl[] {
    const { registers } = this.reader;
    const regs = registers.samples().map((name) => register(registers.numberOf(name)!, mode, name));
    const memory = this.memorySample(mode);
    return [regs[0], regs.at(-1)!, integer(1n), rtl('symbol_ref', mode, 'name'), memory, integer(0n), ...regs];
  }

  private memorySample(mode: string): Rtl {
    const { registers, wordMode } = this.reader;
    const [name] = registers.samples();
    return rtl('mem', mode, register(registers.numberOf(name)!, wordMode, name));
  }

  private spells(token: Token | undefined, part: string): boolean {
    if (!token) return false;
    if (token.text === part) return true;
    const text = token.text.toLowerCase();
    const { declared } = this.reader.registers;
    return text === part || (declared.has(part) && declared.get(part) === declared.get(text));
  }

  private meaningOf(form: Form, typed: readonly Typed[]): Meaning | undefined {
    const operands: Rtl[] = [];
    for (const { slot, value } of typed) {
      if (operands[slot.operand] && !isSameOperand(operands[slot.operand], value)) return undefined;
      operands[slot.operand] = value;
    }
    let isBarrier = false;
    for (const hidden of form.hidden) {
      const guess = needsGuess(hidden) ? this.exampleOf(form)?.[hidden.operand] : undefined;
      operands[hidden.operand] = guess ?? (hidden.kind === 'scratch' ? rtl('scratch', hidden.mode) : integer(0n));
      // The instruction uses a place that its text does not name.
      isBarrier ||= guess?.code === 'reg' || guess?.code === 'mem';
    }
    this.tie(form, operands);

    let checked = operands;
    for (const { slot, standIn } of typed) if (standIn) checked = checked.with(slot.operand, standIn);
    if (!this.accepts(form, checked)) return undefined;
    const { code, alternative, kind } = form;
    return {
      pattern: substitute(form.pattern, operands, this.reader.registers),
      recognized: { code, alternative, operands },
      reservation: this.target.reservationOf({ code, alternative, operands: checked }),
      kind,
      isBarrier,
    };
  }

  private tie({ hidden }: Form, operands: Rtl[]): void {
    for (const part of hidden) {
      const twin = part.sameAs === undefined ? undefined : operands[part.sameAs];
      if (twin) operands[part.operand] = twin.mode === 'VOID' ? twin : { ...twin, mode: this.reader.modeOf(part) };
    }
  }

  private accepts({ code, alternative }: Form, operands: readonly Rtl[]): boolean {
    return (
      operands.every((operand) => this.isInBounds(operand)) && this.target.accepts({ code, alternative, operands })
    );
  }

  private isInBounds(operand: Rtl): boolean {
    if (operand.code === 'const_int') return BigInt.asIntN(64, operand.fields[0] as bigint) === operand.fields[0];
    const offset = offsetOf(operand);
    return offset === undefined || (offset >= this.reader.offsetRange[0] && offset <= this.reader.offsetRange[1]);
  }

  /** Operands that the form accepts. A target judges only whole insns, so these are the setting to try one in. */
  private exampleOf(form: Form): readonly Rtl[] | undefined {
    if (this.examples.has(form)) return this.examples.get(form);
    const choices = this.target.insns[form.code].operands.map((info, operand): Rtl[] => {
      const mode = this.reader.modeOf(info);
      const hidden = form.hidden.find((part) => part.operand === operand);
      const slot = form.parts.find((part): part is Slot => typeof part !== 'string' && part.operand === operand);
      if (slot?.role === 'label_ref') return [rtl('label_ref', mode, rtl('symbol_ref', mode, 'name'))];
      if (!hidden) return this.samples(mode);
      if (hidden.kind === 'scratch') return [rtl('scratch', info.mode)];
      return needsGuess(hidden) ? [integer(0n), ...this.samples(mode)] : [integer(0n)];
    });
    let trials = 0;
    // The first few samples suit most operands, so combinations of those are tried before all the rest.
    const search = (chosen: Rtl[], width: number): Rtl[] | undefined => {
      if (chosen.length === choices.length) {
        trials++;
        this.tie(form, chosen);
        return this.accepts(form, chosen) ? chosen : undefined;
      }
      for (const choice of choices[chosen.length].slice(0, width)) {
        const found = trials < MAX_TRIALS ? search([...chosen, choice], width) : undefined;
        if (found) return found;
      }
      return undefined;
    };
    const example = search([], 6) ?? search([], Infinity);
    this.examples.set(form, example);
    return example;
  }
}
