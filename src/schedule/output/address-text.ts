// Changes the address in an insn's text. How a port prints addresses is in its C, so only a base and an offset that
// each stand out as one word are replaced, and anything less plain is left alone.
import type { Rtl } from '../../runtime/rtl';
import { SourceFile } from '../../source/file';
import { RtlReader } from '../input/rtl-reader';
import type { Insn } from '../program';

export interface Sum {
  readonly base: Rtl;
  readonly offset: number;
}

export function withAddress(insn: Insn, old: Sum, fresh: Sum): Pick<Insn, 'text' | 'lines'> | undefined {
  const rewrite = (code: string): string | undefined => {
    const words = code.split(/(-?[\w.]+)/);
    const changes = [
      [String(old.offset), String(fresh.offset)],
      [old.base.remark, fresh.base.remark],
    ].map(([from, to]) => ({
      at: words.indexOf(from ?? ''),
      isOnly: words.filter((word) => word === from).length === 1,
      to,
    }));
    if (changes.some(({ isOnly, to }) => !isOnly || to === undefined)) return undefined;
    for (const { at, to } of changes) words[at] = to!;
    return words.join('');
  };

  // The text for display is the last line without its comment, and with single spaces.
  const lines = insn.lines.flatMap((line) => line.split('\n'));
  const last = lines.at(-1)!;
  const end = endOfCode(last, insn.text);
  const text = rewrite(insn.text);
  const code = end === undefined ? undefined : rewrite(last.slice(0, end));
  if (text === undefined || code === undefined) return undefined;
  return { text, lines: [...withRtlAddress(lines.slice(0, -1), fresh), code + last.slice(end)] };
}

function endOfCode(line: string, text: string): number | undefined {
  let at = 0;
  for (const word of text.split(' ')) {
    while (/\s/.test(line[at] ?? '')) at++;
    if (!line.startsWith(word, at)) return undefined;
    at += word.length;
  }
  return at;
}

/** Keeps the RTL of a dump true to its instruction, so that the output can be scheduled again. */
function withRtlAddress(comment: readonly string[], { base, offset }: Sum): readonly string[] {
  const mark = /^(.*?)\(insn\b/.exec(comment[0] ?? '')?.[1];
  if (mark === undefined || !comment.every((line) => line.startsWith(mark))) return comment;
  const text = comment.map((line) => line.slice(mark.length)).join('\n');
  const mem = /\(mem[/:]\S* /.exec(text);
  if (!mem) return comment;
  const reader = new RtlReader(new SourceFile('', text), () => undefined, true);
  const start = (reader.at = mem.index + mem[0].length);
  reader.expression();
  const address = `(plus:${base.mode} (reg:${base.mode} ${base.fields[0] as number} ${base.remark}) (const_int ${offset}))`;
  return (text.slice(0, start) + address + text.slice(reader.at)).split('\n').map((line) => mark + line);
}
