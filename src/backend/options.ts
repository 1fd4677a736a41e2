export type OptimizationLevel = '0' | '1' | '2' | '3' | 's';

/** What the passes are told. */
export interface Goal {
  readonly optimizes: boolean;
  readonly prefersSize: boolean;
}

export const goalOf = (level: OptimizationLevel): Goal => ({ optimizes: level !== '0', prefersSize: level === 's' });
