// Reads a list of reservation names with registers, for a description that has a pipeline and no patterns.
import { templatesOf } from '../../rtl/templates';
import type { Rtl } from '../../runtime/rtl';
import type { SourceFile, Span } from '../../source/file';
import { Fault, note, type Reporter } from '../../source/reporter';
import { closest, count, formatNumber, quote } from '../../source/wording';
import type { Target } from '../../target/target';
import type { Piece, Program } from '../program';
import { readOperands, Registers } from './reservation-list-operands';

interface Line {
  readonly source: string;
  readonly start: number;
  readonly labels: readonly string[];
  /** Where the labels end. */
  readonly labelsEnd: number;
  /** What follows the labels, without the comment. */
  readonly text: string;
  readonly name: string;
}

const LABEL = /\s*([^\s:#;,[\]]+)\s*:/y;
/** `#` before a digit marks a number, unless it starts the line. */
const COMMENT = /^\s*#|#(?!-?\d)|;|\/\//;
const FEW_FAILURES = 10;
const LINES_SAMPLED = 200;
const MAX_NAMES_SHOWN = 20;

function* linesOf(text: string): Generator<Line> {
  for (let start = 0; start < text.length;) {
    const end = text.indexOf('\n', start);
    const source = text.slice(start, end < 0 ? undefined : end);
    const comment = source.search(COMMENT);
    const code = comment < 0 ? source : source.slice(0, comment);
    const labels: string[] = [];
    let labelsEnd = (LABEL.lastIndex = 0);
    for (let label = LABEL.exec(code); label; label = LABEL.exec(code)) {
      labels.push(label[1]);
      labelsEnd = LABEL.lastIndex;
    }
    const rest = code.slice(labelsEnd).trim();
    yield { source, start, labels, labelsEnd, text: rest, name: /^[^\s,=<[(]+|^\S*/.exec(rest)![0] };
    start += source.length + 1;
  }
}

/** Finds a reservation by its name as declared, or else in any case. */
function reservationFinder({ automata }: Target): (name: string) => number | undefined {
  const exact = new Map(automata.reservations.map(({ name }, index) => [name, index]));
  const folded = new Map([...exact].map(([name, index]) => [name.toLowerCase(), index]));
  return (name) => exact.get(name) ?? folded.get(name.toLowerCase());
}

function mnemonicsOf({ insns }: Target): Set<string> {
  return new Set(
    insns.flatMap(({ output }) => templatesOf(output)).map((template) => template.trim().split(/\s/)[0].toLowerCase()),
  );
}

/** Whether more of the first lines start with a reservation's name, perhaps misspelt, than with a mnemonic. */
export function looksLikeReservationList(text: string, target: Target): boolean {
  const names = target.automata.reservations.map(({ name }) => name);
  const find = reservationFinder(target);
  const mnemonics = mnemonicsOf(target);
  const hasPatterns = target.insns.some(({ output }) => output.kind !== 'none');
  let [lines, votes, exact] = [0, 0, 0];
  for (const { name, text: code } of linesOf(text)) {
    if (name === '' || name[0] === '.') continue;
    if (code[0] === '(') return false;
    // A word that is both says nothing, unless an arrow follows it.
    if (mnemonics.has(name.toLowerCase())) votes += find(name) === undefined ? -1 : Number(code.includes('<-'));
    else if (find(name) !== undefined) [votes, exact] = [votes + 1, exact + 1];
    else if (closest(name, names) !== undefined && closest(name, mnemonics) === undefined) votes++;
    else votes -= Number(!code.includes('<-'));
    if (++lines === LINES_SAMPLED) break;
  }
  // Without patterns, there is no assembly that it could be.
  return names.length > 0 && lines > 0 && (!hasPatterns || votes > 0 || (votes === 0 && exact > 0));
}

export function readReservationList(file: SourceFile, target: Target, reporter: Reporter): Program {
  const find = reservationFinder(target);
  const registers = new Registers(target);
  const patterns = new Map<string, Rtl>();
  const pieces: Piece[] = [];
  const unknown: Span[] = [];
  let comments: string[] = [];
  let [uid, insnCount] = [0, 0];
  const flushComments = (): void => {
    for (const line of comments) pieces.push({ kind: 'comment', line });
    comments = [];
  };

  for (const { source, start, labels, labelsEnd, text, name } of linesOf(file.text)) {
    uid++;
    if (labels.length > 0) flushComments();
    labels.forEach((label, index) => {
      const isLast = text === '' && index === labels.length - 1;
      const line = isLast && index === 0 ? source : `${label}:${isLast ? source.slice(labelsEnd) : ''}`;
      pieces.push({ kind: 'label', name: label, line });
    });
    if (text === '') {
      if (labels.length === 0) comments.push(source);
      continue;
    }

    const line = labels.length > 0 ? `\t${source.slice(labelsEnd).trimStart()}` : source;
    const at = start + source.indexOf(text, labelsEnd);
    const reservation = find(name);
    if (reservation === undefined) {
      flushComments();
      if (name[0] === '.') pieces.push({ kind: 'directive', name, line });
      else unknown.push(file.span(at, at + name.length));
      continue;
    }
    const operands = text.slice(name.length);
    const span = file.span(at, at + text.length);
    const fault = (offset: number, length: number, message: string): Fault =>
      new Fault(file.span(at + name.length + offset, at + name.length + offset + length), message);
    const pattern = patterns.get(operands) ?? reporter.attempt(() => readOperands(operands, registers, fault));
    if (!pattern) continue;
    patterns.set(operands, pattern);
    const lines = [...comments, line];
    comments = [];
    insnCount++;
    const shown = text.replace(/\s+/g, ' ');
    pieces.push({ kind: 'insn', insn: { uid, kind: 'plain', text: shown, lines, span, pattern, reservation } });
  }
  flushComments();
  reportUnknown(unknown, insnCount, target, reporter);
  return { pieces, isCompiled: false };
}

function reportUnknown(unknown: readonly Span[], insnCount: number, target: Target, reporter: Reporter): void {
  const names = target.automata.reservations.map(({ name }) => name);
  const listed = [...names.slice(0, MAX_NAMES_SHOWN), ...(names.length > MAX_NAMES_SHOWN ? ['...'] : [])].join(', ');
  const known = names.length > 0 ? `the reservations are ${listed}` : 'the description has no reservations';
  if (unknown.length > FEW_FAILURES && unknown.length > insnCount) {
    const share = `${formatNumber(unknown.length)} of ${count(unknown.length + insnCount, 'line')}`;
    const message = `${share} name no reservation of ${quote(target.name)}, starting with this one`;
    return reporter.error(unknown[0], message, note(unknown[0], known));
  }
  let isListed = false;
  for (const span of unknown) {
    const name = span.file.text.slice(span.start, span.end);
    const needsList: boolean = !isListed && closest(name, names) === undefined;
    isListed ||= needsList;
    const notes = needsList ? [note(span, known)] : [];
    reporter.unknown(span, `unknown reservation ${quote(name)}`, name, () => names, ...notes);
  }
}
