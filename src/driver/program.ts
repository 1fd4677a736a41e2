// From C to the typed tree, and what the loop optimizers need for it: the start of compile, run and loops.
import type { Machine } from '../backend/machine/machine';
import type { OptimizationLevel, Pass } from '../backend/options';
import { vectorUnitOf } from '../backend/vectors/vector-unit';
import { BasicTypes } from '../c/meaning/basic-types';
import type { Unit } from '../c/tree';
import type { DataModel } from '../c/types';
import type { LoopContext } from '../loops/context';
import type { LoopPass } from '../loops/optimize';
import { decode } from '../source/decode';
import { SourceFile } from '../source/file';
import type { Reporter } from '../source/reporter';
import { readProgram } from './preprocess';

export interface Input {
  readonly path: string;
  readonly content: string | Uint8Array;
}

export interface Request {
  readonly level?: OptimizationLevel;
  readonly fastMath?: boolean;
  /** How many threads share a loop. */
  readonly parallel?: number;
  /** As `--transform`. */
  readonly transforms?: readonly string[];
  readonly openScop?: Input;
  readonly includeDirs?: readonly string[];
  /** For the preprocessor, each as `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  readonly profile?: Input;
  readonly dump?: Pass;
}

const modelOf = (machine: Machine): DataModel => ({ ...machine.hooks.c, pointerSize: machine.wordSize });

export function readUnit({ path, content }: Input, machine: Machine, request: Request, reporter: Reporter): Unit {
  const { includeDirs, defines } = request;
  const { preprocessors } = machine.hooks.c;
  return readProgram(path, content, { model: modelOf(machine), preprocessors, includeDirs, defines }, reporter);
}

export function loopContextOf(machine: Machine, request: Request, reporter: Reporter): LoopContext {
  const { fastMath = false, parallel = 1, level, transforms, openScop } = request;
  return {
    types: new BasicTypes(modelOf(machine)),
    settings: {
      reordersFloats: fastMath,
      threads: parallel,
      transformsOnlyOnRequest: level !== '3',
      transforms,
      openScop: openScop && new SourceFile(openScop.path, decode(openScop.content)),
    },
    vectors: vectorUnitOf(machine),
    remarks: [],
    reporter,
  };
}

/** Transforms and threads may be asked for by name, so they do not wait for a level. */
export const loopPassesOf = ({ level, parallel = 1 }: Request): LoopPass[] => [
  'transform',
  ...(level === '3' ? (['vectorize'] as const) : []),
  ...(parallel > 1 ? (['threads'] as const) : []),
];
