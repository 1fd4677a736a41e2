// Latencies under bypasses whose guards may be unknown.
import type { Evaluator } from '../conditions/evaluator';
import { toTruth } from '../conditions/values';
import { count, quote } from '../source/wording';
import type { Assumptions } from './assumptions';
import { builtInGuard } from './guards';
import type { Modules } from './modules';
import { hooksByName, type Configuration, type Guard } from './options';
import type { Issuable } from './target';

interface WrittenGuard {
  readonly name: string;
  readonly isNegated: boolean;
  readonly test: Guard | undefined;
}

const NOTHING_SUPPOSED: ReadonlyMap<string, boolean> = new Map();

export class Latencies {
  private readonly guards = new Map<string, WrittenGuard>();
  private readonly hooks: ReadonlyMap<string, Guard>;

  constructor(
    private readonly automata: Modules['automata'],
    private readonly configuration: Configuration,
    private readonly evaluator: Evaluator,
    private readonly assumptions: Assumptions,
  ) {
    this.hooks = hooksByName('guards', configuration.hooks?.guards);
  }

  /** Tries both answers to each guard that is unknown, and takes the longer. */
  between(producer: Issuable, consumer: Issuable, supposed = NOTHING_SUPPOSED): number {
    const [from, to] = [producer.reservation, consumer.reservation];
    const { reservations } = this.automata;
    if (from === undefined) return 0;
    if (to === undefined) return reservations[from].latency;

    let open: string | undefined;
    const latency = this.automata.latency(from, to, (written) => {
      const { name, isNegated, test } = this.guardOf(written);
      const holds = supposed.get(name) ?? test?.(producer, consumer);
      if (holds === undefined) open = name;
      return holds === undefined || Boolean(holds) !== isNegated;
    });
    if (open === undefined) return latency;

    const outcomes = [true, false].map((holds) =>
      this.between(producer, consumer, new Map(supposed).set(open!, holds)),
    );
    const longer = Math.max(...outcomes);
    if (outcomes[0] !== outcomes[1]) {
      this.assumptions.record(open, 'guards', () => {
        const pair = `${quote(reservations[from].name)} to ${quote(reservations[to].name)}`;
        return `guards a bypass from ${pair}; took the longer latency, ${count(longer, 'cycle')}`;
      });
    }
    return longer;
  }

  private guardOf(written: string): WrittenGuard {
    let guard = this.guards.get(written);
    if (!guard) {
      const name = written.replace(/^[\s!]+/, '').trim();
      const isNegated = /^[\s!]*/.exec(written)![0].split('!').length % 2 === 0;
      guard = { name, isNegated, test: this.hooks.get(name) ?? this.definedGuard(name) ?? builtInGuard(name) };
      this.guards.set(written, guard);
    }
    return guard;
  }

  private definedGuard(name: string): Guard | undefined {
    if (!this.configuration.defines?.has(name)) return undefined;
    const truth = toTruth(this.evaluator.evaluate(name));
    return () => (typeof truth === 'boolean' ? truth : undefined);
  }
}
