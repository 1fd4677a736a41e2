// The C++ that stands in for insn-automata.cc in a build of GCC 12 or later.
import type { Pipeline } from '../../description/pipeline/model';
import type { PipelineData } from '../../runtime/automata-data';
import { render } from '../render';
import { bypassesView } from './bypasses';
import { dumpedExpressions } from './expression-text';
import { hazardsView } from './hazards';
import { stringLiteral } from './literals';

const BASIC_HEADERS = ['config.h', 'system.h'];

/** The interface needs few of these, but a port may count on any to declare a guard or what its prototypes use. */
const HEADERS = [
  ...[...BASIC_HEADERS, 'coretypes.h', 'tm.h', 'rtl.h', 'tree.h', 'alias.h', 'calls.h', 'stor-layout.h', 'varasm.h'],
  ...['memmodel.h', 'tm_p.h', 'insn-config.h', 'recog.h', 'regs.h', 'output.h', 'insn-attr.h', 'flags.h'],
  ...['diagnostic-core.h', 'function.h', 'emit-rtl.h'],
];

/** The scheduler's queue is a ring whose length is a power of two, and must reach past every delay and latency. */
function greatestQueueIndex({ longestReservation, reservations, bypasses }: Pipeline): number {
  const longest = [...reservations, ...bypasses].reduce((most, { latency }) => Math.max(most, latency), 0);
  return 2 ** (32 - Math.clz32(Math.max(longest, longestReservation))) - 1;
}

/** The guards must have passed `checkGuards`. */
export function insnAutomata(pipeline: Pipeline, data: PipelineData): string {
  if (pipeline.reservations.length === 0)
    return render('insn-automata.cc', { headers: BASIC_HEADERS, recognizer: undefined });

  const hazards = hazardsView(data);
  const bypasses = bypassesView(pipeline);
  const expressions = dumpedExpressions(pipeline.reservations);
  const reservations = pipeline.reservations.map(({ name, latency, expression }, index) => ({
    name: stringLiteral(name),
    latency,
    greatest: pipeline.maximalLatencies[index],
    steps: hazards.steps[index],
    bypasses: bypasses.lists[index],
    expression: stringLiteral(expressions.get(expression)!),
  }));
  const recognizer = { ...hazards.view, ...bypasses.view, reservations, queueIndex: greatestQueueIndex(pipeline) };
  return render('insn-automata.cc', { headers: HEADERS, recognizer });
}
