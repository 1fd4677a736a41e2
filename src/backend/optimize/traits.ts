// What stands in the way of moving, sharing or deleting an expression.
import { CODES } from '../../rtl/codes';
import { operandOf, registerOf } from '../../rtl/query';
import { isRtlVector } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { forEachWrite, singleSetOf } from '../ir/effects';
import type { Insn } from '../ir/insn';
import { FIRST_PSEUDO, FRAME_BASES, isPseudo, isReadOnly, isVolatile } from '../ir/values';

export const READS_PSEUDO = 1;
/** Also a frame base that moves with the stack pointer. */
export const READS_HARD_REGISTER = 2;
/** Memory that can change. */
export const READS_MEMORY = 4;
export const MAY_TRAP = 8;
export const HAS_EFFECT = 16;

const OWN_TRAITS: ReadonlyMap<string, number> = new Map([
  ...['div', 'udiv', 'mod', 'umod'].map((code) => [code, MAY_TRAP] as const),
  ...['unspec_volatile', 'asm_operands', 'call', 'trap_if'].map((code) => [code, HAS_EFFECT] as const),
  ...[...CODES].flatMap(([code, { kind }]) => (kind === 'autoincrement' ? [[code, HAS_EFFECT] as const] : [])),
]);

export function traitsOf(value: Rtl): number {
  const { code, fields } = value;
  if (code === 'const_int') return 0;
  if (code === 'reg') {
    const number = registerOf(value);
    if (number >= FIRST_PSEUDO) return READS_PSEUDO;
    return number === FRAME_BASES.locals || number === FRAME_BASES.incomingArguments ? 0 : READS_HARD_REGISTER;
  }
  let traits =
    code === 'mem'
      ? MAY_TRAP | (isReadOnly(value) ? 0 : READS_MEMORY) | (isVolatile(value) ? HAS_EFFECT : 0)
      : (OWN_TRAITS.get(code) ?? 0);
  for (const field of fields) {
    if (typeof field !== 'object') continue;
    if (isRtlVector(field)) for (const element of field) traits |= traitsOf(element);
    else traits |= traitsOf(field);
  }
  return traits;
}

/** Its value depends only on pseudos and memory, and working it out does nothing else. */
export const isPure = (value: Rtl): boolean => (traitsOf(value) & (HAS_EFFECT | READS_HARD_REGISTER)) === 0;

/** The `set` of an insn that goes on to the next, and sets nothing else. */
export const plainSetOf = ({ kind, pattern }: Insn): Rtl | undefined =>
  kind === 'plain' || kind === 'frame address' ? singleSetOf(pattern) : undefined;

/** As `plainSetOf`, if it sets the whole of a pseudo. */
export function pseudoSetOf(insn: Insn): Rtl | undefined {
  const set = plainSetOf(insn);
  return set && isPseudo(operandOf(set, 0)) ? set : undefined;
}

export function writes(insn: Insn, pseudo: Rtl): boolean {
  let isWritten = false;
  forEachWrite(insn, (reg) => (isWritten ||= reg === pseudo));
  return isWritten;
}

/** Counts from 0. */
export const pseudoIndex = (pseudo: Rtl): number => registerOf(pseudo) - FIRST_PSEUDO;
