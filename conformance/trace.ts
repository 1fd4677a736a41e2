// The two traces that hold generated modules against GCC's generators. Equal text means equal behaviour.
//
// insns:     one JSON line for each insn code.
// automata:  each automaton's state count; each reservation's latencies with no guard true, all true, and
//            those of odd name length true; then seeded walks. In a walk, `7+` is reservation 7 issued,
//            `7-3` is refused with a minimal issue delay of 3, `>` a new cycle, `!` a dead lock, and
//            `@2` says that query unit 2 (in sorted order) is reserved.
//
// Which member collapse-ndfa keeps is an accident of construction order, so under that option the trace
// holds no state counts and its walks stay inside one cycle. gcc/driver.cc prints the same for GCC's tables.
import type { AutomataModule, Guard, Insn } from './modules';

/** The number of walks that expected.json was made with. */
export const FULL_WALKS = 2000;

const GUARDS: readonly Guard[] = [() => false, () => true, (name) => name.length % 2 === 1];

function insnLine({ name, generatorArgs, dups, alternatives, output, operands }: Insn, code: number): string {
  return JSON.stringify([
    code,
    name,
    generatorArgs,
    dups,
    alternatives,
    output.kind,
    output.kind === 'single' ? output.template : output.kind === 'multi' ? output.templates : null,
    operands.map((o) => [o.predicate, o.constraint, o.mode, o.strictLow, o.eliminable, o.allowsMem]),
  ]);
}

export function insnsTrace(insns: readonly Insn[]): string {
  return insns.map(insnLine).join('\n') + '\n';
}

function latencyLine(tables: AutomataModule, producer: number): string {
  const usual = tables.reservations[producer].latency;
  let line = `latency ${producer}: ${usual} max ${tables.maximalLatency(producer)}`;
  for (const guard of GUARDS) {
    line += ' |';
    for (let consumer = 0; consumer < tables.reservations.length; consumer++) {
      const latency = tables.latency(producer, consumer, guard);
      if (latency !== usual) line += ` ${consumer}=${latency}`;
    }
  }
  return line;
}

/** A linear congruential generator, simple enough to be the same in C++. */
function seededBelow(): (bound: number) => number {
  let seed = 1;
  return (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return (seed >>> 8) % bound;
  };
}

function walk(tables: AutomataModule, below: (bound: number) => number): string {
  const collapses = tables.collapse !== undefined;
  const count = tables.reservations.length;
  const queryUnits = [...tables.queryUnits].sort();
  const state = tables.createState();
  // Neighbouring reservations belong to the same core, so a narrow window makes them compete.
  const first = below(count);
  const width = 1 + below(40);
  const pace = 2 + below(8);

  let line = '';
  for (let step = 0; step < (collapses ? 12 : 100); step++) {
    if (!collapses && below(pace) === 0) {
      tables.advanceCycle(state);
      line += ' >';
    } else {
      const code = (first + below(width)) % count;
      const delay = collapses ? 0 : tables.minIssueDelay(state, code);
      line += ` ${code}${tables.tryIssue(state, code) ? '+' : '-'}${delay > 0 ? delay : ''}`;
    }
    if (collapses) continue;
    if (tables.isDeadLocked(state)) line += '!';
    queryUnits.forEach((unit, index) => {
      if (tables.isUnitReserved(state, unit)) line += `@${index}`;
    });
  }
  return line;
}

export function automataTrace(tables: AutomataModule, walks = FULL_WALKS): string {
  const count = tables.reservations.length;
  const lines = tables.collapse ? [] : tables.automata.map(({ name, states }) => `automaton ${name} ${states}`);
  lines.push(`reservations ${count}`);
  for (let producer = 0; producer < count; producer++) lines.push(latencyLine(tables, producer));
  const below = seededBelow();
  for (let index = 0; count > 0 && index < walks; index++) lines.push(`walk ${index}:${walk(tables, below)}`);
  return lines.join('\n') + '\n';
}
