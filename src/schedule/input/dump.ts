// The output of `gcc -S -dP`, in which each instruction follows its RTL in a comment.
import type { SourceFile } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Target } from '../../target/target';
import type { Insn, Piece, Program } from '../program';
import { readRtlInsn, type RtlInsn } from './rtl-insn';
import { RtlReader, RtlSyntaxError } from './rtl-reader';

const FIRST_INSN = /^( ?[^\s\w(]{1,2} ?)\((?:jump_|call_)?insn[/: ][^(\n]*\d+ \d+ \d+ /m;

export const looksLikeDump = (text: string): boolean => FIRST_INSN.test(text);

const LABEL = /^\s*([^\s:"#]+):\s*(?:(?:#|\/\/|@|;|!).*)?$/;
const DIRECTIVE = /^\s*(\.[\w.]+)(?:\s|$)/;
/** The labels that jumps go to, as opposed to those that mark an address for some table. */
const CODE_LABEL = /^[.$]?L\d+$/;
const DEBUG_LABEL = /^\.L(?:VL|BB|BE|BI|FE)\d+$/;
const ENDS_INSN = /^\.(?:size|cfi_endproc|section|text|data|bss|type|ident|glob\w+)$/;
const STANDS_ALONE = /^\.(?:cfi_\w+|loc|\w*align\w*)$/;

export function readDump(file: SourceFile, target: Target, reporter: Reporter): Program {
  return { pieces: new DumpReader(file, target, reporter).read(), isCompiled: true };
}

class DumpReader {
  private readonly lines: string[];
  private readonly starts: number[] = [];
  private readonly commentMark: string;
  private readonly continuation: string;
  private readonly reader: RtlReader;
  private readonly pieces: Piece[] = [];
  private readonly unknown: { insn: Insn; name: string | undefined }[] = [];

  constructor(
    private readonly file: SourceFile,
    private readonly target: Target,
    private readonly reporter: Reporter,
  ) {
    this.lines = file.text.split('\n');
    if (this.lines.at(-1) === '') this.lines.pop();
    this.lines.reduce((start, line) => (this.starts.push(start), start + line.length + 1), 0);
    this.commentMark = FIRST_INSN.exec(file.text)![1];
    this.continuation = `${this.commentMark} `;
    this.reader = new RtlReader(file.text, (name) => target.constant(name), true, this.commentMark);
  }

  read(): Piece[] {
    const { lines, pieces } = this;
    let isInlineAssembly = false;
    for (let index = 0; index < lines.length;) {
      if (this.startsInsn(index)) {
        isInlineAssembly = false;
        index = this.readInsn(index);
        continue;
      }
      const line = lines[index++];
      const switched = /^\s*[^\s\w]+ ?(NO_)?APP\s*$/.exec(line);
      pieces.push(switched || isInlineAssembly ? { kind: 'opaque', line } : this.classify(line));
      if (switched) isInlineAssembly = !switched[1];
    }
    this.reportUnknown();
    return pieces;
  }

  private startsInsn(index: number): boolean {
    const line = this.lines[index];
    return (
      line[this.commentMark.length] === '(' &&
      line.startsWith(this.commentMark) &&
      /^\w*insn[/: ]/.test(line.slice(this.commentMark.length + 1))
    );
  }

  private classify(line: string): Exclude<Piece, { kind: 'insn' }> {
    const trimmed = line.trimStart();
    if (trimmed === '' || trimmed.startsWith(this.commentMark.trim())) return { kind: 'comment', line };
    const label = LABEL.exec(line)?.[1];
    if (label !== undefined)
      return /^\d+$/.test(label) ? { kind: 'opaque', line } : { kind: 'label', name: label, line };
    const name = DIRECTIVE.exec(line)?.[1];
    return name ? { kind: 'directive', name, line } : { kind: 'opaque', line };
  }

  /** Gives the index of the first line after it. */
  private readInsn(first: number): number {
    const { lines, target } = this;
    let body = first + 1;
    while (lines[body]?.startsWith(this.continuation)) body++;
    const { end, isTied, isTiedIfFrame } = this.findBody(body);
    const own = lines.slice(first, end);
    const rtl = this.parse(first, body);
    if (!rtl) return end;

    const code = lines.slice(body, end).filter((line) => line.trim() !== '');
    const alternative = /\[c=\d+[^\]]*\] +\S.*\/(\d+)\s*$/m.exec(code.join('\n'))?.[1];
    const { pattern, kind, name, usage, isFrameRelated } = rtl;
    const recognized =
      name === undefined
        ? target.recognize(pattern)
        : target.identify(pattern, name, alternative === undefined ? undefined : Number(alternative));
    const shown = code.length > 0 ? body + lines.slice(body, end).indexOf(code[0]) : first;
    const insn: Insn = {
      uid: rtl.uid!,
      kind,
      pattern,
      usage,
      recognized,
      reservation: recognized && target.reservationOf(recognized),
      isFrameRelated,
      // Conditional insns may share a prefix instruction that counts them.
      isBarrier:
        rtl.isBarrier ||
        isTied ||
        (isTiedIfFrame && (kind === 'call' || isFrameRelated)) ||
        pattern.code === 'cond_exec',
      text: this.display(code) || `(${name ?? 'no instruction'})`,
      lines: own,
      span: this.file.span(this.starts[shown] + lines[shown].search(/\S/), this.starts[shown] + lines[shown].length),
    };
    if (!recognized) this.unknown.push({ insn, name });
    this.pieces.push({ kind: 'insn', insn });
    return end;
  }

  /**
   * A template may hold directives and labels of its own, so an insn reaches to its last instruction. If a directive or
   * label of unknown purpose comes next, that may be the template's too, and the insn is tied to its place.
   */
  private findBody(start: number): { end: number; isTied: boolean; isTiedIfFrame: boolean } {
    let [end, isTied] = [start, false];
    let following: Piece[] = [];
    for (
      let index = start;
      index < this.lines.length && !this.startsInsn(index) && !/APP\s*$/.test(this.lines[index]);
      index++
    ) {
      const piece = this.classify(this.lines[index]);
      if (piece.kind === 'opaque') {
        isTied ||= following.some((other) => other.kind === 'directive' && other.name.startsWith('.cfi_'));
        [end, following] = [index + 1, []];
      } else if (
        (piece.kind === 'label' && CODE_LABEL.test(piece.name)) ||
        (piece.kind === 'directive' && ENDS_INSN.test(piece.name))
      )
        break;
      else if (piece.kind === 'label' || piece.kind === 'directive') following.push(piece);
    }
    const next = following.find((piece) => piece.kind !== 'directive' || !STANDS_ALONE.test(piece.name));
    const isDebugLabel = next?.kind === 'label' && DEBUG_LABEL.test(next.name);
    return { end, isTied: isTied || (next !== undefined && !isDebugLabel), isTiedIfFrame: isDebugLabel };
  }

  private parse(first: number, end: number): RtlInsn | undefined {
    const { reader, file, starts } = this;
    const stop = starts[end] ?? file.text.length;
    reader.at = starts[first] + this.commentMark.length;
    try {
      return readRtlInsn(reader, file.text, stop);
    } catch (error) {
      if (!(error instanceof RtlSyntaxError)) throw error;
      const at = error.offset < stop ? error.offset : starts[first];
      this.reporter.error(
        file.span(at, at + 1),
        error.offset < stop ? error.message : 'the RTL of this insn is cut short',
      );
      return undefined;
    }
  }

  private display(code: readonly string[]): string {
    const mark = this.commentMark.trim();
    const instructions = code.map((line) => {
      // The mark may also start an immediate, but is then not followed by a space.
      const comment = line.indexOf(`${mark} `);
      return (comment < 0 ? line : line.slice(0, comment)).trim().replace(/\s+/g, ' ');
    });
    return instructions.filter((line) => line !== '').join('; ');
  }

  private reportUnknown(): void {
    const total = this.pieces.filter(({ kind }) => kind === 'insn').length;
    const isWrongTarget = this.unknown.length * 4 > total;
    const seen = new Set<string | undefined>();
    for (const { insn, name } of this.unknown) {
      const what = `${quote(this.target.name)} has no insn ${name === undefined ? 'that matches this RTL' : `named ${quote(name)}`}`;
      if (isWrongTarget)
        return this.reporter.error(
          insn.span,
          `${what}, and lacks ${this.unknown.length} of this file's ${total}; was it compiled for another target?`,
        );
      if (seen.size < seen.add(name).size)
        this.reporter.warning('unknown-insn', insn.span, `${what}, so it gets no reservation`);
    }
  }
}
