// Most of a large port's reading goes on its patterns, so the one being edited is first read without the others.
import { PIPELINE_FORMATS } from '../../description/directives';
import type { Chunk } from '../../description/syntax/lexer';
import { startReading, type Options } from '../../driver/analyze';
import type { Diagnostic } from '../../source/diagnostic';
import { Reporter } from '../../source/reporter';
import { realPath } from '../files';
import { isPattern } from '../index/form';
import type { Place } from './messages';

/** A form without iterators may borrow those of an earlier one, so a few of these are read with it. */
const PRECEDING = 10;

export const errorsOf = (reporter: Reporter): Diagnostic[] => reporter.finish(() => true);

/** `chunks` are those of each file of the description. */
export function errorsOfEditedPattern(
  roots: readonly string[],
  options: Options,
  chunks: ReadonlyMap<string, readonly Chunk[]>,
  edited: Place,
): Diagnostic[] {
  const [path, own = []] = [...chunks].find(([other]) => realPath(other) === edited.path) ?? [];
  const index = own.findLastIndex(({ tokens }) => tokens[0].start <= edited.offset);
  if (index < 0 || !isPattern(own[index])) return [];

  const near = new Set(own.slice(Math.max(index - PRECEDING, 0), index + 1));
  const isNeeded = (chunk: Chunk): boolean =>
    isPattern(chunk) ? near.has(chunk) : !PIPELINE_FORMATS.has(chunk.directive);
  const reporter = new Reporter();
  startReading(roots, options, reporter, undefined, (file) => chunks.get(file.path)?.filter(isNeeded) ?? []).readRest();

  const { tokens } = own[index];
  const [first, last] = [tokens[0].start, tokens.at(-1)!.end].map((offset) => tokens[0].file.position(offset).line);
  return errorsOf(reporter).filter(({ file, line }) => file === path && first <= line && line <= last);
}
