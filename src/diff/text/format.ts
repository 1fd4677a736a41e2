// A difference as text, with one entry for one edit wherever that can be told.
import { formatIssues } from '../../hazards/sequence';
import { count, formatNumber } from '../../source/wording';
import { groupBy, groupsOf } from '../groups';
import type {
  AttributeValueChange,
  BlockChanges,
  Both,
  Bypasses,
  Changes,
  Difference,
  HazardChange,
  Size,
  Sizes,
} from '../model';
import { cut, excerptOf } from './excerpt';
import { Layout, type Entry } from './layout';

const EXPRESSIONS_SHOWN = 3;
const ISSUES_SHOWN = 16;

const arrow = (both: Both<number>): string => `${formatNumber(both.old)} -> ${formatNumber(both.new)}`;
const automatonName = (name: string): string => name || '(implicit)';

/** The copies of one split have one label. */
const counted = (labels: readonly string[]): string[] =>
  groupsOf(labels, (label) => label).map(({ 0: label, length }) => (length > 1 ? `${label} (${length} times)` : label));

function changeEntries({ added, removed, changed, reordered }: Changes, layout: Layout): Entry[] {
  const list = (labels: readonly string[], shown?: number): string => layout.list(counted(labels), shown);
  const edits = changed.map(({ name, fields }) => ({
    name,
    excerpts: fields.map((change) => ({ field: change.field, ...excerptOf(change, layout.showsAll) })),
  }));
  const alike = groupsOf(edits, ({ excerpts }) => excerpts.map(({ field, edit }) => `${field}\0${edit}`).join('\0'));
  const overtaken = [...groupBy(reordered, ({ first }) => first)].map(([first, pairs]) => ({
    first,
    seconds: [...new Set(pairs.map(({ second }) => second))],
  }));
  return [
    ...(added.length > 0 ? [[`+ ${list(added, 8)}`]] : []),
    ...(removed.length > 0 ? [[`- ${list(removed, 8)}`]] : []),
    ...alike.map((group) => {
      const subject = `~ ${list(group.map(({ name }) => name))}:`;
      const details = group[0].excerpts.map(({ field, text }) => `${field} ${text}`);
      return details.length === 1 && layout.fits(`${subject} ${details[0]}`)
        ? [`${subject} ${details[0]}`]
        : [subject, ...details];
    }),
    ...groupsOf(overtaken, ({ seconds }) => seconds.join('\0')).map((group) => [
      `~ ${list(group.map(({ first }) => first))}: now tried before ${list(group[0].seconds)}`,
    ]),
  ];
}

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

const sizeText = ({ states, tableSlots }: Size): string =>
  `${count(states, 'state')}, ${count(tableSlots, 'table slot')}`;

const growthText = ({ old: before, new: after }: Both<Size>): string =>
  `${arrow({ old: before.states, new: after.states })} states, ${arrow({ old: before.tableSlots, new: after.tableSlots })} table slots`;

function sizeSection({ automata, total }: Sizes, layout: Layout): string {
  const entries = automata.map(({ name, old: before, new: after }) => [
    before && after
      ? `~ ${automatonName(name)}: ${growthText({ old: before, new: after })}`
      : `${after ? '+' : '-'} ${automatonName(name)}: ${sizeText((after ?? before)!)}`,
  ]);
  return layout.section('Automata', entries, entries.length > 1 ? [[`in all: ${growthText(total)}`]] : []);
}

function blockSection({ file, compared, changed }: BlockChanges, layout: Layout): string {
  const loss = (block: BlockChanges['changed'][number]): number => block.new.cycles - block.old.cycles;
  const entries = changed
    .toSorted((a, b) => Math.abs(loss(b)) - Math.abs(loss(a)))
    .map((block) => {
      const name = [
        block.function,
        block.label && block.label !== block.function ? block.label : `block ${block.block}`,
      ];
      const verdict = loss(block) > 0 ? 'slower' : loss(block) < 0 ? 'faster' : 'same';
      const given = arrow({ old: block.old.cyclesBefore, new: block.new.cyclesBefore });
      const scheduled = arrow({ old: block.old.cycles, new: block.new.cycles });
      return [`${verdict} ${name.join(' ').trim()}: ${scheduled} cycles (as given ${given})`];
    });
  const [faster, slower] = [-1, 1].map((sign) => changed.filter((block) => Math.sign(loss(block)) === sign).length);
  const summary = `${formatNumber(faster)} faster and ${formatNumber(slower)} slower, of ${count(compared, 'block')}`;
  return layout.section(`Blocks of ${cut(file, 60)}`, entries, [[summary]]);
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
    difference.blocks ? blockSection(difference.blocks, layout) : '',
  ].join('');
}
