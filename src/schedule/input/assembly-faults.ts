// Says why an instruction matches no form. What an operand may be is learnt by trying samples on the target.
import { integer, register } from '../../rtl/make';
import type { Rtl } from '../../runtime/rtl';
import type { Span } from '../../source/file';
import type { Note, Reporter } from '../../source/reporter';
import { closest, quote } from '../../source/wording';
import { isLocalReference, numberOf } from './assembly-expressions';
import type { Form, Slot } from './assembly-forms';
import type { Matcher, Typed } from './assembly-match';
import { offsetOf, unprinted } from './assembly-operands';
import { endOf, mnemonicOf, tokenize, type Token } from './assembly-tokens';

/** An operand that is all that keeps an instruction from a form. */
interface Misfit {
  readonly form: Form;
  readonly typed: Typed;
}

const MAX_NAMES_SHOWN = 6;
const MAX_SIGNATURES_SHOWN = 6;
/** No instruction has more operands, and each suspect costs a pass over the tokens. */
const MAX_SUSPECTS = 40;
/** Numbers that show up a gap in a range, or an island beyond it. */
const PROBES = Array.from({ length: 31 }, (_, bit) => 1n << BigInt(bit)).flatMap((n) => [n, n + 1n, -n, -n - 1n]);

export class Explainer {
  private readonly signatures = new Map<Form, string>();

  constructor(
    private readonly matcher: Matcher,
    private readonly reporter: Reporter,
    /** Whether the input defines a label or a constant of this name anywhere. */
    private readonly isDefined: (name: string) => boolean,
  ) {}

  /** `span` is the place of `text`. */
  explain(text: string, span: Span, notes: readonly Note[]): void {
    const { reporter, matcher } = this;
    const { byMnemonic } = matcher.forms;
    const { registers, offsetRange } = matcher.reader;
    const mnemonic = mnemonicOf(text);
    const place = (start: number, end: number): Span => span.file.span(span.start + start, span.start + end);
    const forms = byMnemonic.get(mnemonic.toLowerCase());
    if (!forms) {
      const message = `unknown instruction ${quote(mnemonic)}`;
      return reporter.unknown(place(0, mnemonic.length), message, mnemonic, () => byMnemonic.keys(), ...notes);
    }

    const tokens = tokenize(text, mnemonic.length);
    const placeOf = (token: Token): Span => place(token.start, endOf(token));
    const malformed = tokens.find(
      ({ kind, text }) => kind === 'number' && numberOf(text) === undefined && !isLocalReference(text),
    );
    if (malformed) return reporter.error(placeOf(malformed), `${quote(malformed.text)} is not an integer`, ...notes);

    const strangers = this.unknownRegisters(forms, tokens);
    for (const token of strangers) {
      const message = `unknown register ${quote(token.text)}`;
      reporter.unknown(placeOf(token), message, token.text, () => registers.declared.keys(), ...notes);
    }
    if (strangers.length > 0) return;

    const misfits = forms.flatMap((form) => this.misfitsOf(form, tokens));
    const placeOfOperand = ({ first, next }: Typed): Span =>
      place(tokens[first].start, endOf(tokens[Math.max(next - 1, first)]));
    const fail = (typed: Typed, message: string): void => reporter.error(placeOfOperand(typed), message, ...notes);
    const textOf = ({ first, next }: Typed): string =>
      quote(text.slice(tokens[first].start, endOf(tokens[Math.max(next - 1, first)])));
    const address = this.wrongAddress(forms, tokens);
    if (address) return fail(address, `${textOf(address)} is not an address that this ${quote(mnemonic)} can have`);
    for (const { form, typed } of misfits) {
      const { value, slot } = typed;
      const offset = offsetOf(value);
      if (
        offset !== undefined &&
        Number.isFinite(offsetRange[0] - offsetRange[1]) &&
        this.kindsOf(form, slot).has('mem')
      ) {
        return fail(typed, `the offset ${offset} is out of range: it must be ${offsetRange.join(' to ')}`);
      }
      if (!this.kindsOf(form, slot).has('const_int')) continue;
      if (value.code === 'const_int') {
        const rivals = misfits.filter((other) => other.typed.first === typed.first);
        const takes = this.describeRange(rivals, unprinted(slot, value.fields[0] as bigint));
        return fail(typed, `${textOf(typed)} is out of range for ${quote(mnemonic)}${takes}`);
      }
      if (value.code === 'symbol_ref') {
        return fail(typed, `${quote(mnemonic)} needs a constant, and no '.equ' above defines this name as one`);
      }
    }

    const operands = tokens.length > 0 ? place(tokens[0].start, text.length) : span;
    const all = [...new Set(forms.map((form) => this.signatureOf(form)))].filter(Boolean);
    const signatures = (all.length > MAX_SIGNATURES_SHOWN ? [...all.slice(0, 4), 'the like'] : all).join(' or ');
    const where = misfits.length > 0 ? placeOfOperand(misfits[0].typed) : operands;
    reporter.error(where, `wrong operands for ${quote(mnemonic)}${signatures && `; write ${signatures}`}`, ...notes);
  }

  /** The undefined words that would make an instruction of the tokens if they were registers. */
  private unknownRegisters(forms: readonly Form[], tokens: readonly Token[]): Token[] {
    const { registers } = this.matcher.reader;
    if (!registers.areDeclared) return [];
    const isPartOfForm = (word: string): boolean =>
      [...forms, ...this.matcher.forms.addresses.values()]
        .flat()
        .some(({ parts }) => parts.some((part) => (typeof part === 'string' ? part === word : part.names?.has(word))));
    const words = tokens.filter(
      ({ kind, text }) =>
        kind === 'word' &&
        registers.numberOf(text) === undefined &&
        !this.isDefined(text) &&
        !isPartOfForm(text.toLowerCase()),
    );
    if (words.length > MAX_SUSPECTS) return [];
    // The last word may be a symbol of another file.
    for (const suspects of [words.slice(0, -1), words]) {
      for (const name of suspects.length > 0 ? registers.sampleSpellings() : []) {
        const mended = tokens.map((token) => (suspects.includes(token) ? { ...token, text: name } : token));
        if (!this.matcher.match(forms, mended, this.isDefined)) continue;
        const mayBeConstant = (token: Token): boolean =>
          !/^\$?[a-z]{1,2}\d+$/i.test(token.text) &&
          closest(token.text, registers.declared.keys()) === undefined &&
          this.takesNumberFor(forms, mended, tokens.indexOf(token));
        return suspects.filter((token) => !mayBeConstant(token));
      }
    }
    return [];
  }

  private takesNumberFor(forms: readonly Form[], tokens: readonly Token[], index: number): boolean {
    const mended = tokens.with(index, { ...tokens[index], kind: 'number', text: '1' });
    return this.matcher.match(forms, mended, this.isDefined) !== undefined;
  }

  /** A memory operand that is written like one of the description's, and is all that keeps an instruction from a form. */
  private wrongAddress(forms: readonly Form[], tokens: readonly Token[]): Typed | undefined {
    const { matcher } = this;
    for (const form of matcher.forms.addresses.size > 0 ? forms : []) {
      const found = matcher.parse(form, tokens, { anyAddressFits: true }, (all) =>
        all.every(({ slot, value, standIn }) => matcher.fits(form, slot.operand, standIn ?? value))
          ? all.find(({ value }) => value.code === 'mem')
          : undefined,
      );
      if (found) return found;
    }
    return undefined;
  }

  private misfitsOf(form: Form, tokens: readonly Token[]): Misfit[] {
    const misfit = this.matcher.parse(form, tokens, {}, (all) => {
      const wrong = all.filter(({ slot, value, standIn }) => !this.matcher.fits(form, slot.operand, standIn ?? value));
      return wrong.length === 1 ? { form, typed: wrong[0] } : undefined;
    });
    return misfit ? [misfit] : [];
  }

  private fitting(form: Form, slot: Slot): Rtl[] {
    const samples = this.matcher.samples(this.matcher.reader.modeOf(slot));
    return samples.filter((sample) => this.matcher.fits(form, slot.operand, sample));
  }

  private kindsOf(form: Form, slot: Slot): Set<string> {
    // Under `%z` and the letters of registers, a zero is written as a register.
    const isLettered = this.matcher.reader.registers.letters.has(slot.letter);
    const isWritten = ({ code, fields }: Rtl): boolean =>
      isLettered ? code === 'reg' : slot.letter !== 'z' || code !== 'const_int' || !!fields[0];
    return new Set(this.fitting(form, slot).flatMap((sample) => (isWritten(sample) ? sample.code : [])));
  }

  private takesNumber({ form, typed: { slot } }: Misfit, written: bigint): boolean {
    return this.matcher.fits(form, slot.operand, integer(unprinted(slot, written)));
  }

  /** Nothing if a range would not explain the fault, as when only multiples of a number fit. */
  private describeRange(misfits: readonly Misfit[], written: bigint): string {
    const ranges = misfits.flatMap((misfit) => this.rangeOf(misfit));
    if (ranges.length === 0) return '';
    const [least, most] = ranges.reduce(([a, b], [c, d]) => [a < c ? a : c, b > d ? b : d]);
    const isInside = (number: bigint): boolean => number >= least && number <= most;
    const isExact = PROBES.every((probe) => isInside(probe) === misfits.some((one) => this.takesNumber(one, probe)));
    return isExact && !isInside(written) ? `, which takes ${least} to ${most}` : '';
  }

  /** The run of numbers around one that fits, found by bisection. */
  private rangeOf(misfit: Misfit): [bigint, bigint][] {
    const { slot } = misfit.typed;
    const fits = (value: bigint): boolean => this.takesNumber(misfit, value);
    if (!fits(1n)) return [];
    const edge = (limit: bigint): bigint => {
      let [inside, outside] = [1n, limit];
      if (fits(limit)) return limit;
      for (let middle; (middle = (inside + outside) / 2n) !== inside && middle !== outside;) {
        if (fits(middle)) inside = middle;
        else outside = middle;
      }
      return inside;
    };
    const [least, most] = this.matcher.reader.limits(this.matcher.reader.modeOf(slot));
    return [[edge(least), edge(most)]];
  }

  /** Such as `'load r0..r31, OFFSET(BASE)'`. Empty if no operands are known to suit the form. */
  private signatureOf(form: Form): string {
    if (!this.signatures.has(form)) {
      const parts = form.parts.map((part) => (typeof part === 'string' ? part : this.describeSlot(form, part)));
      const text = `${form.mnemonic} ${parts
        .join('')
        .replaceAll(',', ', ')
        .replace(/(?<=\w)#/g, ' #')}`.trim();
      this.signatures.set(form, parts.includes('') ? '' : `'${text}'`);
    }
    return this.signatures.get(form)!;
  }

  private describeSlot(form: Form, slot: Slot): string {
    if (slot.role === 'label' || slot.role === 'label_ref') return 'LABEL';
    if (slot.names) {
      const names = [...slot.names.keys()];
      return (names.length > MAX_NAMES_SHOWN ? [...names.slice(0, 3), '...'] : names).join('|');
    }
    const kinds = this.kindsOf(form, slot);
    const words = [
      kinds.has('reg') && this.describeRegisters(form, slot),
      kinds.has('const_int') && 'NUMBER',
      kinds.has('symbol_ref') && 'SYMBOL',
      kinds.has('mem') && (this.matcher.forms.addresses.size > 0 ? 'ADDRESS' : 'OFFSET(BASE)'),
    ];
    return words.filter(Boolean).join('|');
  }

  /** `REG` for the class of the first register, and otherwise the first and the last that fit. */
  private describeRegisters(form: Form, slot: Slot): string {
    const { reader } = this.matcher;
    const fit = [...reader.registers.declared].filter(([name, number]) =>
      this.matcher.fits(form, slot.operand, register(number, reader.modeOf(slot), name)),
    );
    if (reader.registers.letters.has(slot.letter)) {
      const names = fit.map(([name]) => name).filter((name) => name.startsWith(slot.letter) && /\d$/.test(name));
      return [...new Set([names[0], names.at(-1)])].join('..');
    }
    const numbers = fit.map(([, number]) => number);
    if (fit.length === 0 || numbers.includes(0)) return 'REG';
    const nameOf = (wanted: number): string => fit.findLast(([, number]) => number === wanted)![0];
    return [...new Set([Math.min(...numbers), Math.max(...numbers)])].map(nameOf).join('..');
  }
}
