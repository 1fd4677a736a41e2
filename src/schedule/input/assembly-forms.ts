// The written forms of a description's insns: one for each template, indexed by mnemonic.
import { addTo } from '../../common/collections';
import { childrenOf, contains, hasCall, hasJump } from '../../rtl/query';
import { templatesOf } from '../../rtl/templates';
import type { Rtl } from '../../runtime/rtl';
import type { InsnInfo, Target } from '../../target/target';
import type { Insn } from '../program';
import { mnemonicOf, tokenize } from './assembly-tokens';

/** A place in a template where an operand is printed. */
export interface Slot {
  readonly operand: number;
  readonly mode: string;
  /** The letter after the `%`, if any. */
  readonly letter: string;
  /** `label` stands inside a `label_ref` of the pattern, and `label_ref` is one. */
  readonly role: 'value' | 'label' | 'label_ref' | 'address';
  /** Under the predicate `NAME_operand`, the operand is written with the names of the enum `NAME`. */
  readonly names: ReadonlyMap<string, number> | undefined;
  readonly takesOnlyNames: boolean;
}

/** An operand that the template does not print. */
export interface Hidden {
  readonly operand: number;
  readonly mode: string;
  /** The operand that its constraint ties it to. */
  readonly sameAs: number | undefined;
  readonly kind: 'scratch' | 'unconstrained' | 'constrained';
}

export interface Form {
  readonly code: number;
  readonly alternative: number;
  readonly mnemonic: string;
  /** What follows the mnemonic: slots, and tokens in lower case. */
  readonly parts: readonly (Slot | string)[];
  readonly hidden: readonly Hidden[];
  readonly pattern: Rtl;
  readonly kind: Insn['kind'];
}

export interface Forms {
  /** In the order of the description, but those that print all their operands first. */
  readonly byMnemonic: ReadonlyMap<string, readonly Form[]>;
  /** By mode, how a memory operand is written: the insns whose pattern is a bare `mem`. */
  readonly addresses: ReadonlyMap<string, readonly Form[]>;
  /** How many insns are printed by C code. */
  readonly printedByCode: number;
}

const OPERAND = /%%|%([a-zA-Z]?)(\d+)/g;
/** Several instructions, a split, or a port's own punctuation where only C knows what it prints. */
const UNREADABLE = /^#|[\n;]|%[^%\w]/;
const OPERAND_IN_MNEMONIC = /^\S*%/;

/** Matching recurses once for each. */
const MAX_PARTS = 200;

const kindOf = (pattern: Rtl): Insn['kind'] => (hasJump(pattern) ? 'jump' : hasCall(pattern) ? 'call' : 'plain');

function constraintOf(insn: InsnInfo, operand: number, alternative: number): string {
  return (insn.operands[operand].constraint.split(',')[alternative] ?? '').replace(/[\s=+&%?!*]/g, '');
}

function slotOf(target: Target, insn: InsnInfo, pattern: Rtl, operand: number, letter: string): Slot {
  const { predicate, constraint, mode } = insn.operands[operand];
  const isThis = ({ code, fields }: Rtl): boolean => code === 'match_operand' && fields[0] === operand;
  const isLabel = contains(pattern, (part) => part.code === 'label_ref' && childrenOf(part).some(isThis));
  const isAddress = letter === 'a' || predicate === 'address_operand';
  const role = isLabel ? 'label' : letter === 'l' ? 'label_ref' : isAddress ? 'address' : 'value';
  const enumName = /^(?!register_operand)(.+)_operand$/.exec(predicate)?.[1];
  const values = enumName === undefined ? [] : [...target.enumeration(enumName)];
  const names = values.length > 0 ? new Map(values.map(([name, value]) => [name.toLowerCase(), value])) : undefined;
  return { operand, mode, letter, role, names, takesOnlyNames: names !== undefined && constraint === '' };
}

function formOf(target: Target, code: number, alternative: number, template: string, pattern: Rtl): Form | undefined {
  const insn = target.insns[code];
  const mnemonic = pattern.code === 'mem' ? '' : mnemonicOf(template);
  const parts: (Slot | string)[] = [];
  let at = mnemonic.length;
  const addText = (text: string): void => tokenize(text).forEach((token) => parts.push(token.text.toLowerCase()));
  for (const { 0: whole, 1: letter, 2: digits, index } of template.matchAll(OPERAND)) {
    addText(template.slice(at, index));
    at = index + whole.length;
    if (whole === '%%') parts.push('%');
    else if (Number(digits) >= insn.operands.length) return undefined;
    else parts.push(slotOf(target, insn, pattern, Number(digits), letter));
  }
  addText(template.slice(at));
  if (parts.length > MAX_PARTS) return undefined;

  const hidden = insn.operands.flatMap(({ predicate, mode }, operand): Hidden[] => {
    if (parts.some((part) => typeof part !== 'string' && part.operand === operand)) return [];
    const constraint = constraintOf(insn, operand, alternative);
    const tiedToThis = insn.operands.findIndex((_, other) => constraintOf(insn, other, alternative) === `${operand}`);
    const sameAs = /^\d+$/.test(constraint) ? Number(constraint) : tiedToThis < 0 ? undefined : tiedToThis;
    const isScratch = predicate === 'scratch_operand' && /^X?$/.test(constraint);
    const kind = isScratch ? 'scratch' : predicate || constraint ? 'constrained' : 'unconstrained';
    return [{ operand, mode, sameAs, kind }];
  });
  return { code, alternative, mnemonic: mnemonic.toLowerCase(), parts, hidden, pattern, kind: kindOf(pattern) };
}

export const needsGuess = ({ kind, sameAs }: Hidden): boolean => kind === 'constrained' && sameAs === undefined;

const known = new WeakMap<Target, Forms>();

/** Kept, since finding them costs more than reading a short file. */
export function formsOf(target: Target): Forms {
  if (!known.has(target)) known.set(target, findForms(target));
  return known.get(target)!;
}

function findForms(target: Target): Forms {
  const forms: Form[] = [];
  let printedByCode = 0;
  target.insns.forEach((insn, code) => {
    const templates = templatesOf(insn.output, insn.alternatives).map((template) => template.trim());
    if (insn.output.kind === 'code' || templates.some((template) => template.startsWith('*'))) printedByCode++;
    const pattern = templates.length > 0 ? target.patternOf(code) : undefined;
    // The text does not say which operator or how many parts it had.
    if (!pattern || contains(pattern, (part) => /^match_(op(erator|_dup)|par)/.test(part.code))) return;
    templates.forEach((template, alternative) => {
      const bare = template.replaceAll('%%', '');
      if (template === '' || template.startsWith('*') || UNREADABLE.test(bare)) return;
      if (pattern.code !== 'mem' && OPERAND_IN_MNEMONIC.test(bare)) return;
      const form = formOf(target, code, alternative, template, pattern);
      if (form) forms.push(form);
    });
  });

  const byMnemonic = new Map<string, Form[]>();
  const addresses = new Map<string, Form[]>();
  const guesses = (form: Form): number => form.hidden.filter(needsGuess).length;
  for (const form of forms.sort((a, b) => guesses(a) - guesses(b))) {
    const [index, key] = form.pattern.code === 'mem' ? [addresses, form.pattern.mode] : [byMnemonic, form.mnemonic];
    addTo(index, key, form);
  }
  return { byMnemonic, addresses, printedByCode };
}
