// The library. Everything exported here is a promise to its users; test/library/types.d.ts holds it in full.
export { compile, compileDispatch, type CompileOptions, type Compiled, type DispatchOptions } from './library/compile';
export { check, diff, generate } from './library/descriptions';
export type { CheckOptions, Diffed, Generated, Options } from './library/descriptions';
export { formatDiagnostic, type Diagnostic } from './library/diagnostics';
export { loops, type Explained } from './library/loops';
export { loadTarget, type Machine, type TargetOptions } from './library/machine';
export type { ProgramOptions, SourceOptions } from './library/program-options';
export { run, type Ran, type RunOptions } from './library/run';
export { schedule, type ScheduleOptions, type Scheduled } from './library/schedule';

// What options take.
export type { OptimizationLevel, Pass } from './backend/options';
export type { UserFunction } from './conditions/evaluator';
export type { Rtl } from './runtime/rtl';
export type { ReadFile } from './source/file';
export type { BackendHooks, Printer, SymbolRef } from './target/backend-hooks';
export type { Guard, Hooks } from './target/options';

// What results hold.
export type { Difference } from './diff/model';
export type { LoopEntry } from './loops/report/report';
export type { Message } from './source/diagnostic';
export type { BlockJson, FunctionJson } from './view/json';
