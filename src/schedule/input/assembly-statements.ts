// Cuts assembly into statements, without losing any of its text.
import { NAME } from './assembly-tokens';

export interface Statement {
  readonly kind: 'label' | 'code' | 'comment' | 'preprocessor';
  /** A label's name, or the statement with its comments blanked out and its ends trimmed. */
  readonly text: string;
  /** Where `text` starts in the file. */
  readonly start: number;
  readonly lineNumber: number;
  /** What to write for it, comments included. It has several lines only where a comment or a backslash joins them. */
  readonly source: string;
  readonly followsSemicolon: boolean;
}

interface Scanned {
  readonly statements: readonly Statement[];
  /** Where a comment starts that never ends. */
  readonly unclosedComment: number | undefined;
}

interface Dialect {
  /** Templates write `#` before operands, so there it starts a comment only before a space. */
  readonly hasHashOperands: boolean;
  /** The file goes through the C preprocessor, so `# if` is not a comment. */
  readonly isPreprocessed: boolean;
}

const LABEL = new RegExp(String.raw`\s*(${NAME}|\d+|"[^"]*")\s*:`, 'y');
const SPECIAL = /"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^\\\n])'?|\/[/*]|[#;\n]/g;
/** One statement and nothing else, as most lines are. */
const PLAIN_LINE = /[ \t]*[\w.][^\n"'#;:/]*(?=\n|$)/y;
const PREPROCESSOR = /[ \t]*#([ \t]*)(?:include|define|undef|if|ifn?def|elif|else|endif)\b(?:\\\n|.)*/y;

export function scan(text: string, { hasHashOperands, isPreprocessed }: Dialect): Scanned {
  const statements: Statement[] = [];
  let unclosedComment: number | undefined;
  let lineNumber = 1;

  /** The line at `start` with comments as spaces and a line feed for each `;`, so that offsets hold. */
  function blankedLine(start: number): string {
    let code = '';
    for (let at = start; ;) {
      SPECIAL.lastIndex = at;
      const match = SPECIAL.exec(text);
      code += text.slice(at, match?.index);
      if (!match || match[0] === '\n') return code;
      const { 0: found, index } = match;
      at = index + found.length;
      if (found === ';') code += '\n';
      else if (found[0] === '"' || found[0] === "'") code += found;
      else if (found === '#' && hasHashOperands && code.trim() !== '' && /\S/.test(text[at] ?? '')) code += found;
      else {
        const close = text.indexOf(found === '/*' ? '*/' : '\n', at);
        if (close < 0 && found === '/*') unclosedComment = index;
        at = close < 0 ? text.length : found === '/*' ? close + 2 : close;
        code += ' '.repeat(at - index);
      }
    }
  }

  function addLine(lineStart: number, code: string): void {
    const found: { kind: 'label' | 'code'; text: string; start: number; end: number; followsSemicolon: boolean }[] = [];
    let offset = 0;
    for (const part of code.split('\n')) {
      const followsSemicolon = offset > 0;
      let at = (LABEL.lastIndex = 0);
      for (let label = part.includes(':') && LABEL.exec(part); label; label = LABEL.exec(part)) {
        const start = offset + part.indexOf(label[1], at);
        at = LABEL.lastIndex;
        found.push({ kind: 'label', text: label[1], start, end: offset + at, followsSemicolon });
      }
      const rest = part.slice(at).trimStart();
      const end = offset + part.length;
      if (rest) found.push({ kind: 'code', text: rest.trimEnd(), start: end - rest.length, end, followsSemicolon });
      offset = end + 1;
    }

    const line = text.slice(lineStart, lineStart + code.length);
    if (found.length === 0) return addWhole('comment', lineStart, line);
    let from = 0;
    found.forEach(({ kind, text, start, end, followsSemicolon }, index) => {
      const own = index === found.length - 1 ? line.slice(from) : line.slice(from, end).trimEnd();
      const source = index === 0 ? own : `${kind === 'code' ? '\t' : ''}${own.trimStart()}`;
      statements.push({ kind, text, start: lineStart + start, lineNumber, source, followsSemicolon });
      from = code[end] === '\n' ? end + 1 : end;
    });
  }

  function addWhole(kind: Statement['kind'], start: number, source: string): void {
    statements.push({ kind, text: source, start, lineNumber, source, followsSemicolon: false });
  }

  for (let start = 0; start < text.length; lineNumber++) {
    PLAIN_LINE.lastIndex = start;
    const plain = PLAIN_LINE.exec(text);
    if (plain) {
      const source = plain[0];
      const code = source.trim();
      const indent = source.indexOf(code[0]);
      statements.push({ kind: 'code', text: code, start: start + indent, lineNumber, source, followsSemicolon: false });
      start += source.length + 1;
      continue;
    }
    PREPROCESSOR.lastIndex = start;
    const command = PREPROCESSOR.exec(text);
    const isCommand = command !== null && (isPreprocessed || command[1] === '');
    const line = isCommand ? command[0] : blankedLine(start);
    if (isCommand) addWhole('preprocessor', start, line);
    else addLine(start, line);
    const end = start + line.length;
    for (let at = text.indexOf('\n', start); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) lineNumber++;
    start = end + 1;
  }
  return { statements, unclosedComment };
}
