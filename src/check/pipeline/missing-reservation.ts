import { lastSetting } from '../../description/patterns/settings';
import type { Pipeline } from '../../description/pipeline/model';
import { outline } from '../../rtl/rtx';
import { spanOfWord } from '../../source/file';
import { note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { coverageOf } from '../../tables/coverage/coverage';
import type { Core } from '../../tables/coverage/model';
import type { Subject } from '../subject';
import { onCores } from './cores';

/** One warning for each type, at the first insn that goes without. It names every core, so that a search finds each. */
export function checkTypesCovered({ description, insns }: Subject): void {
  const { cores, types, typeAttribute, groups } = coverageOf(description);
  const withPipeline = coresWithPipeline(cores, description.pipeline);
  types.forEach((type, index) => {
    const [missing, partial] = ['missing', 'partial'].map((status) =>
      withPipeline.filter((core) => core.types[index].status === status),
    );
    const lacking = missing[0] ?? partial[0];
    if (!lacking) return;
    const { code, alternative } = lacking.types[index].uncoveredGroups
      .map((group) => groups[group].find(({ isReal }) => isReal)!)
      .reduce((first, other) => (other.code < first.code ? other : first));
    const { attributes, span, reporter } = description.insns[code - 1];

    const [always, sometimes] = [missing, partial].map(
      (some) => some.length > 0 && onCores(some.map(({ name }) => name)),
    );
    const subject = typeAttribute === undefined ? 'insns' : `insns of ${typeAttribute} ${quote(type)}`;
    const message =
      always === false
        ? `some ${subject} have no reservation${sometimes}`
        : `${subject} have no reservation${always}${sometimes === false ? '' : `, and some have none${sometimes}`}`;
    const setting = lastSetting(attributes, typeAttribute ?? '');
    const which = insns[code].alternatives > 1 ? `alternative ${alternative} of ` : '';
    reporter.warning(
      'missing-reservation',
      setting ? spanOfWord(outline(setting), type) : span,
      message,
      note(span, `one is ${which}${quote(insns[code].name)}${onCores([lacking.name])}`),
    );
  });
}

/** A core has none if it takes no unit, or only under a switch that all cores share while others have more. */
function coresWithPipeline(cores: readonly Core[], { reservations }: Pipeline): Core[] {
  const takesUnit = (reservation: number): boolean =>
    reservations[reservation].alternatives.some((uses) => uses.length > 0);
  const coreCounts = reservations.map(() => 0);
  for (const core of cores) for (const reservation of core.reservations) coreCounts[reservation]++;
  const isSpecific = (reservation: number): boolean => coreCounts[reservation] < cores.length;
  const anyIsSpecific = cores.some(({ reached }) => reached.some(isSpecific));
  return cores.filter(
    ({ reached, outcomes }) =>
      reached.some((reservation) => takesUnit(reservation) && (isSpecific(reservation) || !anyIsSpecific)) ||
      outcomes.some((outcome) => !outcome.mayHaveNone && outcome.reservations.every(takesUnit)),
  );
}
