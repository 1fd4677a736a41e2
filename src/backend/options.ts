export const LEVELS = ['0', '1', '2', '3', 's'] as const;
export type OptimizationLevel = (typeof LEVELS)[number];

/** The most that `--parallel` takes. Each thread has a slot in the frame for each reduction. */
export const MAX_THREADS = 256;

/** What `--dump` can show. */
export const PASSES = ['switch', 'switch-graph', 'expand', 'optimize', 'allocate', 'frame', 'final'] as const;
export type Pass = (typeof PASSES)[number];

/** What the passes are told. */
export interface Goal {
  readonly optimizes: boolean;
  readonly prefersSize: boolean;
}

export const goalOf = (level: OptimizationLevel): Goal => ({ optimizes: level !== '0', prefersSize: level === 's' });
