import { modeSize } from '../rtl/modes';
import { walk } from '../rtl/rtx';
import { spanOfWord } from '../source/file';
import { closest, quote } from '../source/wording';
import type { Subject } from './subject';

const COMMON = 'VOID BLK CC QI HI SI DI TI SF DF'.split(' ');

/** Any name may be a mode of the port's own, so only one that is a slip away from an iterator is suspect. */
export function checkModeNames({ description: { insns, splits, peephole2s, definitions } }: Subject): void {
  const iterators = definitions.iterators.mode;
  const listed = new Set([
    ...COMMON,
    ...[...iterators.values()].flatMap(({ values }) => values.map(({ value }) => value)),
  ]);
  const verdicts = new Map<string, string | undefined>();
  const doubtAbout = (mode: string): string | undefined => {
    if (listed.has(mode) || modeSize(mode) !== undefined || /^(?:CC|VNx\d|[VP]\d*[A-Z]{2}$)/.test(mode))
      return undefined;
    if (iterators.has(mode)) return 'the iterator of that name is defined only later';
    const meant = COMMON.find((common) => common === mode.toUpperCase()) ?? closest(mode, iterators.keys(), 1);
    return meant && `did you mean ${quote(meant)}?`;
  };

  for (const { pattern, reporter } of [...insns, ...splits, ...peephole2s]) {
    for (const element of pattern) {
      walk(element, ({ mode, place }) => {
        if (!verdicts.has(mode)) verdicts.set(mode, doubtAbout(mode));
        const doubt = verdicts.get(mode);
        if (doubt)
          reporter.warning(
            'unknown-mode',
            spanOfWord(place, mode),
            `${quote(mode)} is taken as a mode of the port's own; ${doubt}`,
          );
      });
    }
  }
}
