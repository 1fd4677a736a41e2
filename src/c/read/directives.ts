// The directives that a preprocessor leaves in its output.
import type { Span } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { LoopRequest } from '../tree';
import { parseLoopRequest } from './loop-requests';

interface LineMarker {
  readonly line: number;
  readonly path: string | undefined;
}

export function readLineMarker(directive: string): LineMarker | undefined {
  const match = /^#\s*(?:line\s+)?(\d+)(?:\s+"((?:[^"\\]|\\.)*)")?/.exec(directive);
  if (!match) return undefined;
  const path = match.at(2)?.replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped));
  return { line: Number(match[1]), path };
}

/** As a line marker has it. */
export const quotedPath = (path: string): string => `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;

export const MISPLACED_PRAGMA = "'#pragma machgen' must stand just before a loop";

export function readLoopPragma(directive: string, { file, start }: Span): LoopRequest | undefined {
  const text = /^#\s*pragma\s+machgen\b(.*)/.exec(directive)?.[1];
  if (text === undefined) return undefined;
  const lineEnd = file.text.indexOf('\n', start);
  return parseLoopRequest({ text, span: file.span(start, lineEnd < 0 ? file.text.length : lineEnd) });
}

/** The state of `#pragma pack`. A limit of zero is none. */
export interface Packing {
  limit: number;
  readonly saved: number[];
}

const IGNORED = /^#\s*(?:$|(?:pragma|ident|sccs|define|undef)\b)/;
const REFUSED = /^#\s*pragma\s+(weak|redefine_extname|scalar_storage_order)\b/;

export function obeyDirective(directive: string, span: Span, packing: Packing, reporter: Reporter): void {
  const refused = REFUSED.exec(directive);
  const pack = /^#\s*pragma\s+pack\b(.*)/.exec(directive);
  if (refused) reporter.error(span, `'#pragma ${refused[1]}' is not supported`);
  else if (pack) {
    if (!obeyPack(pack[1].replace(/\s/g, ''), packing))
      reporter.error(span, "this form of '#pragma pack' is not supported");
  } else if (!IGNORED.test(directive))
    reporter.error(span, `the directive ${quote(directive)} stands in text that is taken to be preprocessed`);
}

function obeyPack(argument: string, packing: Packing): boolean {
  const match = /^\((?:(pop)|(push)(?:,(0|1|2|4|8|16))?|(0|1|2|4|8|16)?)\)$/.exec(argument);
  if (!match) return false;
  const [, pop, push, pushed, set] = match;
  if (push) packing.saved.push(packing.limit);
  if (pop) packing.limit = packing.saved.pop() ?? packing.limit;
  else packing.limit = Number(push ? (pushed ?? packing.limit) : (set ?? 0));
  return true;
}
