// A list of RTL insns: bare patterns, or whole insns as in one of GCC's dump files.
import type { SourceFile } from '../../source/file';
import { Fault, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Target } from '../../target/target';
import type { Insn, Piece, Program } from '../program';
import { readRtlInsn, type RtlInsn } from './rtl-insn';
import { RtlReader } from './rtl-reader';

export const looksLikeRtlList = (text: string): boolean => /^(?:\s|;.*\n)*\(/.test(text);

const NOT_AN_INSN = /\((code_label|note|barrier|debug_insn|jump_table_data)\b\S*(?:\s+(\d+))?/y;
/** Lets an insn name its reservation, where the description has no pattern for it. */
const RESERVATION = /[ \t]*;+[ \t]*reservation:[ \t]*(\S+).*/y;

export function readRtlList(file: SourceFile, target: Target, reporter: Reporter): Program {
  const { text } = file;
  const reader = new RtlReader(file, (name) => target.constant(name), false);
  const pieces: Piece[] = [];
  let taken = 0;
  /** The lines from the end of the last piece to the end of this one, with any comment on its last line. */
  const takeLines = (): string[] => {
    reader.match(/[ \t]*(?:;.*)?\n?/y);
    return text
      .slice(taken, (taken = reader.at))
      .replace(/\n$/, '')
      .split('\n');
  };

  for (let lastUid = 0; reader.peek() !== undefined;) {
    const start = reader.at;
    try {
      const other = reader.match(NOT_AN_INSN);
      if (other) {
        reader.skipToClose(start);
        const line = takeLines().join('\n');
        pieces.push(
          other[1] === 'code_label'
            ? { kind: 'label', name: `L${other[2] ?? ''}`, line }
            : { kind: other[1] === 'note' ? 'comment' : 'opaque', line },
        );
        continue;
      }
      const rtl = readRtlInsn(reader);
      const span = file.span(start, reader.at);
      const choice = chooseReservation(rtl, reader.match(RESERVATION)?.[1], span, target, reporter);
      const uid = (lastUid = rtl.uid ?? Math.max(file.position(start).line, lastUid + 1));
      const shown = text.slice(start, span.end).replace(/;.*/g, '').replace(/\s+/g, ' ');
      pieces.push({ kind: 'insn', insn: { ...rtl, ...choice, uid, text: shown, span, lines: takeLines() } });
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      reporter.error(error.span, error.message);
      const next = text.indexOf('\n(', start);
      reader.at = next < 0 ? text.length : next;
    }
  }
  if (taken < text.length) pieces.push({ kind: 'comment', line: text.slice(taken).replace(/\n$/, '') });
  return { pieces, isCompiled: false };
}

function chooseReservation(
  { pattern, name }: RtlInsn,
  given: string | undefined,
  span: Insn['span'],
  target: Target,
  reporter: Reporter,
): Pick<Insn, 'recognized' | 'reservation'> {
  const recognized =
    (name === undefined ? undefined : target.identify(pattern, name, undefined)) ?? target.recognize(pattern);
  if (given !== undefined) {
    const names = target.automata.reservations.map((reservation) => reservation.name);
    if (!names.includes(given))
      reporter.unknown(span, `${quote(target.name)} has no reservation ${quote(given)}`, given, () => names);
    return { recognized, reservation: names.includes(given) ? names.indexOf(given) : undefined };
  }
  const needsNoPattern =
    ['use', 'clobber'].includes(pattern.code) || span.file.text.slice(span.start, span.end).includes('(asm_');
  if (!recognized && !needsNoPattern) {
    reporter.error(
      span,
      `no pattern of ${quote(target.name)} matches this insn; '; reservation: NAME' after it would give it one anyway`,
    );
  }
  return { recognized, reservation: recognized && target.reservationOf(recognized) };
}
