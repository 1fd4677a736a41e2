import { explainLoops } from '../driver/loops';
import type { LoopEntry, LoopReport } from '../loops/report/report';
import { formatLoopReport } from '../loops/report/text';
import { faultsAmong, type Diagnostic } from './diagnostics';
import { partsOf, type Machine } from './machine';
import { requestOf, type SourceOptions } from './program-options';

/** The forms are made when first read, and are empty if there are errors. */
export interface Explained {
  /** As `loops --json` prints them. */
  readonly loops: readonly LoopEntry[];
  /** As `loops` prints it. */
  readonly text: string;
  /** As `loops --emit-c` prints it. */
  readonly c: string;
  /** As `loops --emit-openscop` prints it. */
  readonly openScop: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** Here the default of `optimize` is `'3'`. */
export function loops(source: string | Uint8Array, machine: Machine, options: SourceOptions = {}): Explained {
  const input = { path: options.path ?? '<input>', content: source };
  const request = requestOf({ ...options, optimize: options.optimize ?? '3' });
  const { explanation, diagnostics } = explainLoops(input, partsOf(machine).backend(), request);
  let report: LoopReport | undefined;
  let c: string | undefined;
  let openScop: string | undefined;
  const reported = (): LoopReport => (report ??= explanation?.report() ?? { version: 1, loops: [] });
  return {
    get loops(): readonly LoopEntry[] {
      return reported().loops;
    },
    get text(): string {
      return explanation ? formatLoopReport(reported()) : '';
    },
    get openScop(): string {
      return (openScop ??= explanation?.printOpenScop() ?? '');
    },
    get c(): string {
      return (c ??= explanation?.printC() ?? '');
    },
    diagnostics: faultsAmong(diagnostics),
  };
}
