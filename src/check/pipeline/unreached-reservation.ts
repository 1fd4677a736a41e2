import type { Description } from '../../description/description';
import type { Truth } from '../../runtime/rtl';
import type { SourceFile } from '../../source/file';
import { note, type Note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { coverageOf } from '../../tables/coverage/coverage';
import { Supposing } from '../../tables/coverage/evaluation';
import type { Core } from '../../tables/coverage/model';
import type { Subject } from '../subject';
import { reachedAnywhere } from './cores';
import { shadowsOf } from './shadows';

/** Tests of an insn, to tell why reservations are not reached. Past this, the warning gives no reason. */
const MAX_TESTS = 500_000;

export function checkReservationsReached({ description, insns, reporter }: Subject): void {
  const { reservations } = description.pipeline;
  const reached = reachedAnywhere(description);
  const findTaker = takerFinder(description);
  shadowsOf(description).forEach(({ kind }, reservation) => {
    const { name, span, condition } = reservations[reservation];
    const warn = (reason: string, ...notes: Note[]): void =>
      reporter.warning('unreached-reservation', span, `no insn reaches reservation ${quote(name)}${reason}`, ...notes);
    // A plain 0 is written on purpose, and a reservation that is shadowed has a warning of its own.
    if (condition.code === 'const_int' || kind === 'whole') return;
    if (kind === 'never holds') return warn(': its test can never hold');
    if (reached.has(reservation) || isBorrowed(span.file)) return;

    const found = findTaker(reservation);
    if (typeof found === 'string') return warn(found === 'none passes' ? ': none passes its test' : '');
    const taker = reservations[found.taker];
    warn(
      `: earlier ones shadow it, as ${quote(taker.name)} does for ${quote(insns[found.code].name)}`,
      note(taker.span, `${quote(taker.name)} is here`),
    );
  });
}

/** A file from a neighbouring folder also serves another port, whose insns may reach what these do not. */
const isBorrowed = ({ includedAt: at }: SourceFile): boolean =>
  at !== undefined && (at.file.text.slice(at.start, at.end).includes('../') || isBorrowed(at.file));

type Finding = { readonly code: number; readonly taker: number } | 'none passes' | 'unknown';

/** Makes the function that finds an insn that passes a reservation's test, and the one that it gets instead. */
function takerFinder(description: Description): (reservation: number) => Finding {
  const { attributes, insns, pipeline } = description;
  const { coreAttribute, cores, groups } = coverageOf(description);
  /** By core and group. Those without a core serve all cores, and settle most tests. */
  const evaluations = new Map<Core | undefined, Supposing[]>();
  let tests = MAX_TESTS;

  function passes(reservation: number, group: number, core?: Core): Truth {
    const [{ code, alternative }] = groups[group];
    if (!evaluations.has(core)) evaluations.set(core, []);
    const evaluation = (evaluations.get(core)![group] ??= new Supposing(
      attributes,
      new Map(core && coreAttribute !== undefined ? [[coreAttribute, core.name]] : []),
      { settings: insns[code - 1].attributes, alternative },
    ));
    tests--;
    return evaluation.holds(pipeline.reservations[reservation].condition);
  }

  return (reservation) => {
    const own = cores.filter((core) => core.reservations.includes(reservation));
    let finding: Finding = 'none passes';
    for (const [group, [member]] of groups.entries()) {
      if (tests <= 0) return 'unknown';
      if (!member || passes(reservation, group) === false) continue;
      for (const core of own) {
        const truth = passes(reservation, group, core);
        if (truth === true) return { code: member.code, taker: core.outcomes[group].reservations.at(-1)! };
        if (truth !== false) finding = 'unknown';
      }
    }
    return finding;
  };
}
