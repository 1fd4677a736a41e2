import type { Description } from '../description/description';
import type { PipelineData } from '../runtime/automata-data';
import type { Modules } from '../target/modules';

/** One of the two things compared. */
export interface Side {
  readonly modules: Modules;
  /** The tables behind `modules.automata`. */
  readonly pipeline: PipelineData;
  /** Absent for a generated folder. It adds the little that modules leave out. */
  readonly description?: Pick<Description, 'insns' | 'splits' | 'peephole2s' | 'delays'>;
}
