// A difference as text, with one entry for one edit wherever that can be told.
import { basename } from 'node:path';
import { groupsOf } from '../../common/collections';
import { formatIssues } from '../../hazards/sequence';
import { count, formatNumber } from '../../source/wording';
import {
  mapBoth,
  type AttributeValueChange,
  type BlockChanges,
  type Both,
  type Bypasses,
  type Changes,
  type Difference,
  type HazardChange,
  type Size,
  type Sizes,
} from '../model';
import { changeEntries } from './changes';
import { excerptOf } from './excerpt';
import { Layout, type Entry } from './layout';

const EXPRESSIONS_SHOWN = 3;
const ISSUES_SHOWN = 16;

const arrow = (both: Both<number>): string => `${formatNumber(both.old)} -> ${formatNumber(both.new)}`;
const automatonName = (name: string): string => name || '(implicit)';

function valueEntries(changes: readonly AttributeValueChange[], layout: Layout): Entry[] {
  const edits = changes.map((change) => ({ ...change, ...excerptOf(change, layout.showsAll) }));
  return groupsOf(edits, ({ attribute, edit }) => `${attribute}\0${edit}`).map((group) => {
    const names = group
      .flatMap(({ insns }) => insns)
      .map(({ name, alternatives }) =>
        alternatives ? `${name} (alternative${alternatives.length > 1 ? 's' : ''} ${alternatives.join(', ')})` : name,
      );
    return [`${group[0].attribute} ${group[0].text}: ${layout.list(names)}`];
  });
}

const bypassText = (bypasses: Bypasses): string =>
  bypasses.map(({ latency, guard }) => (guard ? `${latency} if ${guard}` : String(latency))).join(', else ') || 'none';

function hazardEntry(change: HazardChange, layout: Layout): Entry {
  const shown = layout.showsAll ? change.expressions : change.expressions.slice(0, EXPRESSIONS_SHOWN);
  const expressions = shown.map((one) => `${one.reservation}: ${excerptOf(one, layout.showsAll).text}`);
  if (shown.length < change.expressions.length)
    expressions.push(`and ${count(change.expressions.length - shown.length, 'more reservation')}`);
  const automata = layout.list(change.automata.map(automatonName));
  if (change.kind === 'undecided') {
    const known = `no sequence of up to ${count(change.agreedSteps, 'step')} differs; raise --budget`;
    return [`? ${automata}: not decided`, ...expressions, known];
  }
  const { cores, sequence, acceptedBy } = change;
  const where = !cores ? '' : cores.length > 0 ? `, on ${layout.list(cores, 2)}` : ', with insns of several cores';
  const issues = sequence.map(({ reservation, cycle }) => ({ name: reservation, cycle }));
  const skipped = layout.showsAll ? 0 : issues.length - ISSUES_SHOWN;
  const steps =
    skipped > 1
      ? `${formatIssues(issues.slice(0, ISSUES_SHOWN - 1))}; ${skipped} more; ${formatIssues(issues.slice(-1))}`
      : formatIssues(issues);
  const outcome = acceptedBy === 'old' ? 'the last issued, and now stalls' : 'the last stalled, and now issues';
  return [`~ ${automata}${where}:`, ...expressions, steps, outcome];
}

const sizeText = ({ states, tableSlots, simulatedParts }: Size): string =>
  `${count(states, 'state')}, ${count(tableSlots, 'table slot')}${simulatedParts ? `, ${count(simulatedParts, 'simulated part')}` : ''}`;

function growthText(sizes: Both<Size>): string {
  const growth = (measure: keyof Size, noun: string): string => {
    const amounts = mapBoth(sizes, (size) => size[measure] ?? 0);
    return amounts.old === amounts.new ? count(amounts.new, noun) : `${arrow(amounts)} ${noun}s`;
  };
  const isSimulated = sizes.old.simulatedParts ?? sizes.new.simulatedParts;
  const simulated = isSimulated ? `, ${growth('simulatedParts', 'simulated part')}` : '';
  return `${growth('states', 'state')}, ${growth('tableSlots', 'table slot')}${simulated}`;
}

function sizeSection({ automata, total }: Sizes, layout: Layout): string {
  const entries = automata.map(({ name, old: before, new: after }) => [
    before && after
      ? `~ ${automatonName(name)}: ${growthText({ old: before, new: after })}`
      : `${after ? '+' : '-'} ${automatonName(name)}: ${sizeText((after ?? before)!)}`,
  ]);
  return layout.section('Automata', entries, entries.length > 1 ? [[`in all: ${growthText(total)}`]] : []);
}

function blockSection({ file, compared, changed }: BlockChanges, layout: Layout): string {
  const loss = (block: BlockChanges['changed'][number]): number =>
    block.new.cycles - block.old.cycles || block.new.cyclesBefore - block.old.cyclesBefore;
  const entries = changed
    .toSorted((a, b) => Math.abs(loss(b)) - Math.abs(loss(a)))
    .map((block) => {
      const name = [
        block.function,
        block.label && block.label !== block.function ? block.label : `block ${block.block}`,
      ];
      const verdict = loss(block) > 0 ? 'slower' : 'faster';
      const given = arrow({ old: block.old.cyclesBefore, new: block.new.cyclesBefore });
      const scheduled = arrow({ old: block.old.cycles, new: block.new.cycles });
      return [`${verdict} ${name.join(' ').trim()}: ${scheduled} cycles (as given ${given})`];
    });
  const [faster, slower] = [-1, 1].map((sign) => changed.filter((block) => Math.sign(loss(block)) === sign).length);
  const summary = `${formatNumber(faster)} faster and ${formatNumber(slower)} slower, of ${count(compared, 'block')}`;
  return layout.section(`Blocks of ${basename(file)}`, entries, [[summary]]);
}

/** Empty if nothing differs. Without `showsAll`, long lists and texts are cut. */
export function formatDifference(difference: Difference, showsAll: boolean): string {
  const layout = new Layout(showsAll);
  const section = (heading: string, changes: Changes): string =>
    layout.section(heading, changeEntries(changes, layout));
  const latencies = groupsOf(difference.latencies, arrow).map((group) => [
    `${layout.list(group.map(({ reservation }) => reservation))}: ${arrow(group[0])}`,
  ]);
  const bypasses = difference.bypasses.map((change) => [
    `${layout.list(change.producers, 3)} to ${layout.list(change.consumers, 3)}: ${bypassText(change.old)} -> ${bypassText(change.new)}`,
  ]);
  const lacking = difference.differs || showsAll ? difference.notCompared.map((what) => [what]) : [];
  return [
    section('Insns', difference.insns),
    section('Splits', difference.splits),
    section('Peepholes', difference.peephole2s),
    section('Predicates', difference.predicates),
    section('Constraints', difference.constraints),
    section('Constants', difference.constants),
    section('Attributes', difference.attributes),
    layout.section('Attribute values', valueEntries(difference.attributeValues, layout)),
    section('Delay slots', difference.delays),
    section('Reservations', difference.reservations),
    layout.section('Latencies', latencies),
    layout.section('Bypasses', bypasses),
    layout.section(
      'Hazards',
      difference.hazards.map((change) => hazardEntry(change, layout)),
    ),
    sizeSection(difference.sizes, layout),
    layout.section('Not compared, since a generated folder lacks them', lacking),
    difference.blocks ? blockSection(difference.blocks, layout) : '',
  ].join('');
}
