// Most of a large port's reading goes on its patterns, so the one being edited is first read without the others.
import { checkOperandReferences } from '../../check/missing-operand';
import type { Surroundings } from '../../check/subject';
import { readSuppressions } from '../../check/suppression';
import { checkPredicatesDefined } from '../../check/undefined-predicate';
import { checkAttributesExpanded } from '../../check/unexpanded-attribute';
import { PIPELINE_FORMATS } from '../../description/directives';
import type { Chunk, Tokenize } from '../../description/syntax/lexer';
import { startReading, type Options } from '../../driver/analyze';
import type { Diagnostic } from '../../source/diagnostic';
import { Reporter } from '../../source/reporter';
import { realPath } from '../files';
import { isPattern } from '../index/form';
import type { Job } from './messages';

/** A form without iterators may borrow those of an earlier one, so a few of these are read with it. */
const PRECEDING = 10;

/** Those that judge a pattern without looking at the others. */
const LOCAL_CHECKS = [checkOperandReferences, checkPredicatesDefined, checkAttributesExpanded];

/** `chunks` are those of each file of the description. */
export function checkEditedPattern(
  { roots, edited, disable }: Job,
  options: Options,
  surroundings: Surroundings,
  chunks: ReadonlyMap<string, readonly Chunk[]>,
): Diagnostic[] {
  if (!edited) return [];
  const [path, own = []] = [...chunks].find(([other]) => realPath(other) === edited.path) ?? [];
  const index = own.findLastIndex(({ tokens }) => tokens[0].start <= edited.offset);
  if (index < 0 || !isPattern(own[index])) return [];

  const near = new Set(own.slice(Math.max(index - PRECEDING, 0), index + 1));
  const isNeeded = (chunk: Chunk): boolean =>
    isPattern(chunk) ? near.has(chunk) : !PIPELINE_FORMATS.has(chunk.directive);
  const reporter = new Reporter();
  const cut: Tokenize = (file) => chunks.get(file.path)?.filter(isNeeded) ?? [];
  const { description, insns } = startReading(roots, options, reporter, undefined, cut).readRest();
  for (const check of LOCAL_CHECKS) check({ description, insns, reporter, surroundings });
  // The spans point into the files of the full reading, whose chunks these are.
  const files = [...chunks.values()].flatMap((inFile) => inFile.at(0)?.tokens[0].file ?? []);
  const isSuppressed = readSuppressions(files, new Reporter());

  const { tokens } = own[index];
  const [first, last] = [tokens[0].start, tokens.at(-1)!.end].map((offset) => tokens[0].file.position(offset).line);
  return reporter
    .finish((name, span) => disable.includes(name) || isSuppressed(name, span))
    .filter(({ file, line }) => file === path && first <= line && line <= last);
}
