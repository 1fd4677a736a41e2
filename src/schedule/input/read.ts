// Tells the forms of input apart.
import type { SourceFile } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import type { Target } from '../../target/target';
import type { Program } from '../program';
import { looksCompiled, readAssembly } from './assembly';
import { looksLikeDump, readDump } from './dump';
import { looksLikeReservationList, readReservationList } from './reservation-list';
import { looksLikeRtlList, readRtlList } from './rtl-list';

export interface Input extends Program {
  /** True for a list, which has no branches to show where a loop is. */
  readonly isList: boolean;
}

export function readInput(file: SourceFile, target: Target, reporter: Reporter): Input {
  const { text } = file;
  const nul = text.indexOf('\0');
  if (nul >= 0)
    return refuse(file, nul, 'this is not a text file; the scheduler reads assembly, as from gcc -S -dP', reporter);
  if (looksLikeDump(text)) return { ...readDump(file, target, reporter), isList: false };
  if (looksLikeRtlList(text)) return { ...readRtlList(file, target, reporter), isList: true };
  if (looksCompiled(text)) {
    // Without a single instruction there is no RTL to print, with or without the flag.
    const instruction = /^[ \t]+[a-z]/im.exec(text);
    const message = 'this assembly is from GCC but has no RTL in its comments; add -dP to the command that compiles it';
    if (instruction) return refuse(file, instruction.index + instruction[0].length - 1, message, reporter);
  }
  if (looksLikeReservationList(text, target)) return { ...readReservationList(file, target, reporter), isList: true };
  return { ...readAssembly(file, target, reporter), isList: false };
}

function refuse(file: SourceFile, at: number, message: string, reporter: Reporter): Input {
  reporter.error(file.span(at, at + 1), message);
  return { pieces: [], isCompiled: false, isList: false };
}
