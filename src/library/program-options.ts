import { LEVELS, MAX_THREADS, type OptimizationLevel } from '../backend/options';
import type { Request } from '../driver/program';
import { oneOf, wholeNumber } from './arguments';

/** For reading C and optimizing its loops. */
export interface SourceOptions {
  /** Names the source in messages, and says where its quoted includes are. One that ends in `.i` is not preprocessed. */
  readonly path?: string;
  /** As `-O`; the default is `'0'`. */
  readonly optimize?: OptimizationLevel;
  /** As `-ffast-math`. */
  readonly fastMath?: boolean;
  /** As `--parallel`. */
  readonly parallel?: number;
  /** Each as `--transform`. */
  readonly transforms?: readonly string[];
  /** The text of a file for `--openscop`. */
  readonly openScop?: string;
  readonly includeDirs?: readonly string[];
  /** Macros for the preprocessor. */
  readonly defines?: Readonly<Record<string, string>>;
}

export interface ProgramOptions extends SourceOptions {
  /** As `run` gave it. */
  readonly profile?: string;
}

export function requestOf(options: ProgramOptions): Request {
  const { optimize, fastMath, parallel, transforms, openScop, includeDirs, defines = {}, profile } = options;
  return {
    level: oneOf('optimize', LEVELS, optimize),
    fastMath,
    parallel: wholeNumber('parallel', parallel, 1, MAX_THREADS),
    transforms,
    openScop: openScop === undefined ? undefined : { path: '<openscop>', content: openScop },
    includeDirs,
    defines: Object.entries(defines).map(([name, value]) => `${name}=${value}`),
    profile: profile === undefined ? undefined : { path: '<profile>', content: profile },
  };
}
