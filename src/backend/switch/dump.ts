// The plans of switches, as text and as a graph.
import type { Rtl } from '../../runtime/rtl';
import { printable } from '../../source/diagnostic';
import { graphvizString } from '../../source/graphviz';
import { count } from '../../source/wording';
import type { LoweredSwitch } from './lower';
import { sizeOf, type Cluster, type Decision, type Formula, type Interval, type Test } from './plan/types';

const WEIGHTINGS = { even: 'equally likely cases', expected: '__builtin_expect', profile: 'the profile' };
const SIGNS = { eq: '==', lt: '<', le: '<=' };

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const intervalText = ({ low, high }: Interval): string => (low === high ? `${low}` : `${low} ... ${high}`);
const testText = (test: Test): string =>
  test.code === 'within' ? `index in ${intervalText(test)}` : `index ${SIGNS[test.code]} ${test.value}`;
const placeText = ({ code, fields }: Rtl): string => (code === 'mem' ? 'memory' : `r${fields[0] as number}`);

function formulaText(formula: Formula): string {
  switch (formula.form) {
    case 'constant':
      return 'a constant';
    case 'progression':
      return `a progression from ${formula.first} by ${formula.step}`;
    case 'packed':
      return `${formula.width}-bit fields of a register`;
    case 'array':
      return `an array of ${formula.size}-byte elements`;
  }
}

function actionText(cluster: Cluster): string {
  switch (cluster.kind) {
    case 'range':
      return `goto ${cluster.target.name}`;
    case 'table':
      return `jump table of ${count(sizeOf(cluster), 'entry', 'entries')} to ${count(new Set(cluster.entries).size, 'target')}`;
    case 'bits':
      return `bit tests for ${cluster.tests.map(({ target }) => target.name).join(', ')}, else ${cluster.rest.name}`;
    case 'hash':
      return `perfect hash to a ${actionText(cluster.found)}; misses go to ${cluster.miss.name}`;
    case 'search':
      return `binary search of an array, to a ${actionText(cluster.found)}`;
    case 'lookup': {
      const columns = cluster.columns.map(({ place, formula }) => `${placeText(place)} from ${formulaText(formula)}`);
      const guard = cluster.guard ? `; holes go to ${cluster.guard.target.name}` : '';
      return `lookup of ${columns.join(', ')}, then ${cluster.join.name}${guard}`;
    }
  }
}

function headingOf({ functionName, source, weighting, plan }: LoweredSwitch): string[] {
  const { span, ordinal, cases, range } = source;
  const { line, column } = span.file.position(span.start);
  return [
    printable(`${span.file.path}:${line}:${column}: switch ${ordinal} of ${functionName}`),
    `${count(cases.length, 'case')}, index in ${intervalText({ low: range[0], high: range[1] })}`,
    plan ? `expected cost ${plan.cost.toFixed(2)} instructions, by ${WEIGHTINGS[weighting]}` : 'never reached',
  ];
}

/** A chain of tests stays at one depth. */
function describeTree(root: Decision, indent: string, lines: string[]): void {
  let decision = root;
  for (; decision.kind === 'test'; decision = decision.no) {
    const { test, probability, yes } = decision;
    const line = `${indent}if ${testText(test)} (${percent(probability)}):`;
    lines.push(yes.kind === 'test' ? line : `${line} ${actionText(yes)}`);
    if (yes.kind === 'test') describeTree(yes, `${indent}  `, lines);
  }
  lines.push(indent + actionText(decision));
}

function describeSwitch(lowered: LoweredSwitch): string {
  const lines = headingOf(lowered).map((line, place) => (place === 0 ? line : `  ${line}`));
  const { plan } = lowered;
  if (plan) {
    if (plan.peeled.length > 0) lines.push(`  tested first: ${plan.peeled.map(intervalText).join(', ')}`);
    lines.push('  clusters:');
    for (const cluster of plan.clusters)
      lines.push(`    ${intervalText(cluster)} (${percent(cluster.weight)}): ${actionText(cluster)}`);
    lines.push(`  tree, ${plan.isOptimal ? 'optimal' : 'balanced'}:`);
    describeTree(plan.tree, '    ', lines);
  }
  return `${lines.join('\n')}\n`;
}

export const describeSwitches = (lowered: readonly LoweredSwitch[]): string => lowered.map(describeSwitch).join('\n');

const label = (lines: readonly string[]): string => `label=${graphvizString(lines)}`;

export function graphSwitches(lowered: readonly LoweredSwitch[]): string {
  const lines = ['digraph switches {'];
  let nodes = 0;
  const draw = (decision: Decision): string => {
    const name = `n${nodes++}`;
    if (decision.kind !== 'test') {
      const text = decision.kind === 'range' ? [actionText(decision)] : [intervalText(decision), actionText(decision)];
      lines.push(`    ${name} [shape=box, ${label(text)}];`);
      return name;
    }
    const { test, probability, yes, no } = decision;
    lines.push(`    ${name} [${label([testText(test)])}];`);
    lines.push(`    ${name} -> ${draw(yes)} [${label([`yes ${percent(probability)}`])}];`);
    lines.push(`    ${name} -> ${draw(no)} [${label([`no ${percent(1 - probability)}`])}];`);
    return name;
  };
  lowered.forEach((one, place) => {
    lines.push(`  subgraph cluster_${place} {`, `    ${label(headingOf(one))};`);
    if (one.plan) draw(one.plan.tree);
    lines.push('  }');
  });
  return `${lines.join('\n')}\n}\n`;
}
