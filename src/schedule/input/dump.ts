// The output of `gcc -S -dP`, in which each instruction follows its RTL in a comment.
import type { SourceFile } from '../../source/file';
import { Fault, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Target } from '../../target/target';
import type { Insn, Piece, Program } from '../program';
import { readRtlInsn, type RtlInsn } from './rtl-insn';
import { RtlReader } from './rtl-reader';

const FIRST_INSN = /^( ?[^\s\w(]{1,2} ?)\((?:jump_|call_)?insn[/: ][^(\n]*\d \d+ \d+ /m;

export const looksLikeDump = (text: string): boolean => FIRST_INSN.test(text);

const INLINE_ASSEMBLY = /^\s*[^\s\w]+ ?(NO_)?APP\s*$/;
/** Nearly all instructions, at little cost. */
const PLAIN_INSTRUCTION = /^\t[a-z][\w.]*\t/;
const ALTERNATIVE = /\[c=\d+[^\]]*\] +\S.*\/(\d{1,9})\s*$/m;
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

/** Works on offsets into the text: most lines are RTL, which is read in place and carried along as one string. */
class DumpReader {
  private readonly text: string;
  private readonly commentMark: string;
  private readonly insnStart: RegExp;
  private readonly rtlLines: RegExp;
  private readonly reader: RtlReader;
  private readonly pieces: Piece[] = [];
  private readonly unknown: { insn: Insn; name: string | undefined }[] = [];

  constructor(
    private readonly file: SourceFile,
    private readonly target: Target,
    private readonly reporter: Reporter,
  ) {
    this.text = file.text;
    const lineMark = FIRST_INSN.exec(file.text)![1];
    const escaped = lineMark.replace(/[^ ]/g, '\\$&');
    this.commentMark = lineMark.trim();
    this.insnStart = new RegExp(`${escaped}(?=\\(\\w*insn[/: ])`, 'y');
    this.rtlLines = new RegExp(`[^\\n]*(?:\\n${escaped} [^\\n]*)*`, 'y');
    this.reader = new RtlReader(file, (name) => target.constant(name), true, lineMark);
  }

  read(): Piece[] {
    const { text, pieces } = this;
    let isInlineAssembly = false;
    for (let at = 0; at < text.length;) {
      if (this.startsInsn(at)) {
        isInlineAssembly = false;
        at = this.readInsn(at);
        continue;
      }
      const line = this.lineAt(at);
      const switched = line.includes('APP') && INLINE_ASSEMBLY.exec(line);
      pieces.push(switched || isInlineAssembly ? { kind: 'opaque', line } : this.classify(line));
      if (switched) isInlineAssembly = !switched[1];
      at += line.length + 1;
    }
    this.reportUnknown();
    return pieces;
  }

  private lineAt(start: number): string {
    const end = this.text.indexOf('\n', start);
    return this.text.slice(start, end < 0 ? undefined : end);
  }

  private startsInsn(at: number): boolean {
    this.insnStart.lastIndex = at;
    return this.insnStart.test(this.text);
  }

  private classify(line: string): Exclude<Piece, { kind: 'insn' }> {
    if (PLAIN_INSTRUCTION.test(line)) return { kind: 'opaque', line };
    const trimmed = line.trimStart();
    if (trimmed === '' || trimmed.startsWith(this.commentMark)) return { kind: 'comment', line };
    const label = LABEL.exec(line)?.[1];
    if (label !== undefined)
      return /^\d+$/.test(label) ? { kind: 'opaque', line } : { kind: 'label', name: label, line };
    const name = DIRECTIVE.exec(line)?.[1];
    return name ? { kind: 'directive', name, line } : { kind: 'opaque', line };
  }

  /** Gives the offset of the first line after it. */
  private readInsn(start: number): number {
    const { text, target, rtlLines } = this;
    const rtlStart = this.insnStart.lastIndex;
    rtlLines.lastIndex = start;
    rtlLines.test(text);
    const rtlEnd = rtlLines.lastIndex;
    const { end, isTied, isTiedIfFrame } = this.findBody(rtlEnd + 1);
    const rtl = this.parse(rtlStart, rtlEnd);
    if (!rtl) return end;

    const code = text.slice(rtlEnd + 1, end - 1);
    const alternative = ALTERNATIVE.exec(code)?.[1];
    const { pattern, kind, name, usage, isFrameRelated } = rtl;
    const recognized =
      name === undefined
        ? target.recognize(pattern)
        : target.identify(pattern, name, alternative === undefined ? undefined : Number(alternative));
    const shown = code === '' ? rtlStart : end - 1 - code.trimStart().length;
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
      lines: [text.slice(start, end - 1)],
      span: this.file.span(shown, end - 1),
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
    let end = start;
    let isTied = false;
    let following: Piece[] = [];
    for (let at = start; at < this.text.length && !this.startsInsn(at);) {
      const line = this.lineAt(at);
      if (line.includes('APP') && INLINE_ASSEMBLY.test(line)) break;
      const piece = this.classify(line);
      at += line.length + 1;
      if (piece.kind === 'opaque') {
        isTied ||= following.some((other) => other.kind === 'directive' && other.name.startsWith('.cfi_'));
        end = at;
        following = [];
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

  private parse(start: number, end: number): RtlInsn | undefined {
    this.reader.at = start;
    try {
      return readRtlInsn(this.reader, end);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (error.span.start < end) this.reporter.error(error.span, error.message);
      else this.reporter.error(this.file.span(start, start + 1), 'the RTL of this insn is cut short');
      return undefined;
    }
  }

  private display(code: string): string {
    if (code.includes('\n'))
      return code
        .split('\n')
        .flatMap((line) => this.display(line) || [])
        .join('; ');
    // The mark may also start an immediate, but is then not followed by a space.
    const comment = code.indexOf(`${this.commentMark} `);
    return (comment < 0 ? code : code.slice(0, comment)).trim().replace(/\s+/g, ' ');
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
