// Turns what a preprocessor writes to standard error into our diagnostics.
import { SourceFile, type Span } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import type { OriginalOf } from './origins';

const MESSAGE = /^(.*?)(?::(\d+))?(?::(\d+))?: (?:fatal )?(error|warning): (.*)$/gm;
const MAX_MESSAGES = 200;

/** One without a place is shown at `fallback`. */
export function reportPreprocessorMessages(
  text: string,
  fallback: Span,
  reporter: Reporter,
  originalOf: OriginalOf,
): void {
  for (const [, path, line, column, severity, message] of [...text.matchAll(MESSAGE)].slice(0, MAX_MESSAGES)) {
    // Quoted source lines are indented.
    if (path.startsWith(' ')) continue;
    const span = line ? spanAt(originalOf(path), path, Number(line), Number(column ?? 1)) : fallback;
    const worded = line ? message : `${path}: ${message}`;
    if (severity === 'error') reporter.error(span, worded);
    else reporter.warning('preprocessor', span, worded);
  }
}

/** Has no text, and only one place. */
class UnreadFile extends SourceFile {
  constructor(
    path: string,
    private readonly line: number,
  ) {
    super(path, '');
  }

  override position(): { line: number; column: number } {
    return { line: this.line, column: 1 };
  }
}

function spanAt(file: SourceFile | undefined, path: string, line: number, column: number): Span {
  const lines = file?.text.split('\n', line) ?? [];
  const text = lines.at(-1);
  if (!file || text === undefined || lines.length < line) return new UnreadFile(path, line).span(0, 0);
  const lineStart = lines.slice(0, -1).reduce((sum, { length }) => sum + length + 1, 0);
  const within = Math.min(Math.max(column - 1, 0), text.length);
  return file.span(lineStart + within, lineStart + within + (/^\S+/.exec(text.slice(within))?.[0].length ?? 0));
}
