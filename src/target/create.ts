import { Assumptions } from './assumptions';
import { Latencies } from './latencies';
import type { Modules } from './modules';
import type { Configuration } from './options';
import { Recognition } from './recognition';
import { Reservations } from './reservations';
import { Semantics } from './semantics';
import { Patterns, type CompilerC } from './patterns';
import type { Target } from './target';

export interface ConfiguredTarget extends Target {
  patternsFor(compiler: CompilerC): Patterns;
  /** Those that an insn can have on the chosen core. */
  readonly possibleReservations: readonly number[];
}

/** Throws a `UsageError` if the core is wrong or missing. */
export function createTarget(name: string, modules: Modules, configuration: Configuration): ConfiguredTarget {
  const { insns, automata, attributes, recog, units } = modules;
  const semantics = new Semantics(modules, configuration);
  const assumptions = new Assumptions();
  const recognition = new Recognition(modules, semantics);
  const reservations = new Reservations(modules, semantics, assumptions);
  const latencies = new Latencies(automata, configuration, semantics.evaluator, assumptions);
  return {
    name,
    insns,
    automata,
    units,
    delaySlots: attributes.delaySlots,
    possibleReservations: semantics.possibleReservations,
    constant: (constant) => {
      if (!recog.constants.has(constant) && !configuration.defines?.has(constant)) return undefined;
      const value = semantics.evaluator.evaluate(constant);
      return typeof value === 'bigint' ? Number(value) : undefined;
    },
    enumeration: (enumName) => recog.enums.get(enumName) ?? new Map(),
    patternsFor: (compiler) => new Patterns(modules, configuration, compiler),
    patternOf: (code) => recog.patternOf(code),
    recognize: (pattern) => recognition.recognize(pattern),
    identify: (pattern, insnName, alternative) => recognition.identify(pattern, insnName, alternative),
    accepts: (insn) => recognition.accepts(insn),
    reservationOf: (insn) => reservations.of(insn),
    latency: (producer, consumer) => latencies.between(producer, consumer),
    assumptions: () => assumptions.all(),
  };
}
