export type OptimizationLevel = '0' | '1' | '2' | '3' | 's';
export const LEVELS: readonly OptimizationLevel[] = ['0', '1', '2', '3', 's'];

/** The most that `--parallel` takes. Each thread has a slot in the frame for each reduction. */
export const MAX_THREADS = 256;

/** What `--dump` can show. */
export type Pass = 'switch' | 'switch-graph' | 'expand' | 'optimize' | 'allocate' | 'frame' | 'final';
export const PASSES: readonly Pass[] = ['switch', 'switch-graph', 'expand', 'optimize', 'allocate', 'frame', 'final'];

/** What the passes are told. */
export interface Goal {
  readonly optimizes: boolean;
  readonly prefersSize: boolean;
}

export const goalOf = (level: OptimizationLevel): Goal => ({ optimizes: level !== '0', prefersSize: level === 's' });
