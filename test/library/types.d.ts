// What the library promises. After a deliberate change, run `npm run types:accept`.
export {};
interface AccessEntry extends Position {
    readonly base: string;
    readonly conditional: boolean;
    readonly offset: null | string;
    readonly scalar: boolean;
    readonly size: number;
    readonly statement: string;
    readonly text: string;
    readonly write: boolean;
}
interface AttributeValueChange extends Both<string> {
    readonly attribute: string;
    readonly insns: readonly {
        readonly alternatives: null | readonly number[];
        readonly name: string;
    }[];
}
export interface BackendHooks {
    readonly c: {
        readonly charIsSigned: boolean;
        readonly longDoubleSize: number;
        readonly preprocessors: readonly string[];
        readonly unnamedBitFieldsAlign?: boolean;
        readonly vaListSize: number;
        readonly wcharIsSigned: boolean;
    };
    readonly calls: {
        extension(size: number, isSigned: boolean): "none" | "sign" | "zero";
        readonly floatArguments: readonly string[];
        readonly floatsOverflowToIntegers: boolean;
        readonly integerArguments: readonly string[];
        readonly stackAlignment: number;
        readonly variadicFloatsAreIntegers: boolean;
    };
    readonly header?: readonly string[];
    isValidAddress?(mode: string, address: Rtl): boolean;
    printOperand?(operand: Rtl, letter: string, printer: Printer): string | undefined;
    readonly registers: {
        readonly allocatable: readonly string[];
        readonly callSaved: readonly string[];
        readonly framePointer: string;
        readonly returnAddress: string;
        readonly scratch: string;
    };
    readonly switches: {
        readonly tableEntries: "absolute" | "relative";
        readonly tableThreshold: number;
    };
}
interface BlockChanges {
    readonly changed: readonly (Both<BlockTiming> & {
        readonly block: number;
        readonly function: string;
        readonly label: null | string;
    })[];
    readonly compared: number;
    readonly file: string;
}
export interface BlockJson {
    readonly cycles: number;
    readonly cyclesBefore: number;
    readonly insns: readonly {
        readonly cycle: number;
        readonly reservation: null | string;
        readonly text: string;
        readonly uid: number;
        readonly units: null | string;
    }[];
    readonly label: null | string;
    readonly method: Method;
    readonly modulo?: ModuloJson;
    readonly optimal: boolean;
}
interface BlockTiming {
    readonly cycles: number;
    readonly cyclesBefore: number;
}
interface Both<Value> {
    readonly new: Value;
    readonly old: Value;
}
interface BypassChange extends Both<Bypasses> {
    readonly consumers: readonly string[];
    readonly producers: readonly string[];
}
type Bypasses = readonly {
    readonly guard: string;
    readonly latency: number;
}[];
interface Changed {
    readonly fields: readonly FieldChange[];
    readonly name: string;
    readonly place?: string;
}
interface Changes {
    readonly added: readonly string[];
    readonly changed: readonly Changed[];
    readonly removed: readonly string[];
    readonly reordered: readonly {
        readonly first: string;
        readonly second: string;
    }[];
}
export interface CheckOptions extends Options {
    readonly disable?: readonly string[];
}
export interface CompileOptions extends ProgramOptions {
    readonly dump?: Pass;
}
export interface Compiled {
    readonly assembly: string;
    readonly diagnostics: readonly Diagnostic[];
    readonly dump: string;
}
interface DependenceEntry extends Pair {
    readonly carrier: null | number;
    readonly directions: readonly Direction[];
    readonly distances: readonly {
        readonly high: null | number;
        readonly low: null | number;
    }[];
    readonly excuse: "private" | "reduction" | null;
    readonly iterators: readonly string[];
    readonly kind: "anti" | "flow" | "output";
    readonly test: "SIV" | "ZIV" | "assumed" | "exact";
}
export interface Diagnostic extends Message {
    readonly name?: string;
    readonly notes: readonly Message[];
    readonly severity: "error" | "warning";
}
export interface Diffed {
    readonly diagnostics: readonly Diagnostic[];
    readonly difference: Difference | undefined;
    readonly text: string;
}
export interface Difference {
    readonly attributeValues: readonly AttributeValueChange[];
    readonly attributes: Changes;
    readonly blocks?: BlockChanges;
    readonly bypasses: readonly BypassChange[];
    readonly constants: Changes;
    readonly constraints: Changes;
    readonly delays: Changes;
    readonly differs: boolean;
    readonly hazards: readonly HazardChange[];
    readonly insns: Changes;
    readonly latencies: readonly LatencyChange[];
    readonly notCompared: readonly string[];
    readonly peephole2s: Changes;
    readonly predicates: Changes;
    readonly reservations: Changes;
    readonly sizes: Sizes;
    readonly splits: Changes;
    readonly version: 1;
}
type Direction = "*" | "<" | "<=" | "=" | ">" | ">=";
export interface DispatchOptions {
    readonly handlers: readonly string[];
    readonly name: string;
}
export interface Explained {
    readonly c: string;
    readonly diagnostics: readonly Diagnostic[];
    readonly loops: readonly LoopEntry[];
    readonly openScop: string;
    readonly text: string;
}
interface FieldChange extends Both<string> {
    readonly field: string;
}
export interface FunctionJson {
    readonly blocks: readonly BlockJson[];
    readonly name: string;
}
export interface Generated {
    readonly diagnostics: readonly Diagnostic[];
    readonly files: ReadonlyMap<string, string>;
}
export type Guard = (producer: Issuable, consumer: Issuable) => boolean | undefined;
type HazardChange = HazardSubject & ({
    readonly acceptedBy: "new" | "old";
    readonly cores: null | readonly string[];
    readonly kind: "different";
    readonly sequence: readonly {
        readonly cycle: number;
        readonly reservation: string;
    }[];
} | {
    readonly agreedSteps: number;
    readonly kind: "undecided";
});
interface HazardSubject {
    readonly automata: readonly string[];
    readonly expressions: readonly (Both<string> & {
        readonly reservation: string;
    })[];
}
export interface Hooks {
    readonly backend?: BackendHooks;
    readonly functions?: Readonly<Record<string, UserFunction>>;
    readonly guards?: Readonly<Record<string, Guard>>;
}
interface InsnValue {
    readonly alternative: number;
    readonly code: number;
    readonly operands: readonly Rtl[];
}
interface Issuable {
    readonly pattern: Rtl;
    readonly recognized?: Recognized;
    readonly reservation: number | undefined;
}
type Known = InsnValue | Rtl | bigint | readonly Rtl[] | string;
interface LatencyChange extends Both<number> {
    readonly reservation: string;
}
export interface LoopEntry extends SourceLoopEntry {
    readonly remarks: readonly LoopRemark[];
    readonly threaded: boolean;
    readonly transformed: boolean;
    readonly vectorized: boolean;
}
interface LoopRemark extends Reason {
    readonly done: boolean;
    readonly pass: Optimizer;
}
export interface Machine {
    readonly name: string;
}
export interface Message {
    readonly column: number;
    readonly file: string;
    readonly length: number;
    readonly line: number;
    readonly message: string;
    readonly sourceLine: string;
}
type Method = "branch and bound" | "given order" | "list";
interface ModuloJson {
    readonly boundBy: "recurrence" | "resource";
    readonly copies: number;
    readonly interval: number;
    readonly kernel: readonly (readonly {
        readonly stage: number;
        readonly uid: number;
    }[])[];
    readonly recurrenceBound: number;
    readonly resourceBound: number;
    readonly stages: number;
}
interface NestEntry {
    readonly accesses: readonly AccessEntry[];
    readonly dependences: readonly DependenceEntry[];
    readonly guarded: boolean;
    readonly overlaps: readonly Pair[];
    readonly parameters: readonly string[];
    readonly statements: readonly StatementEntry[];
}
export type OptimizationLevel = "0" | "1" | "2" | "3" | "s";
type Optimizer = "threads" | "transform" | "vectorize";
export interface Options {
    readonly cacheDir?: string;
    readonly includeDirs?: readonly string[];
    readonly jobs?: number;
    readonly onNote?: (note: Message) => void;
    readonly readFile?: ReadFile;
    readonly stateBudget?: number;
}
interface Pair {
    readonly sink: number;
    readonly source: number;
}
export type Pass = "allocate" | "expand" | "final" | "frame" | "optimize" | "switch" | "switch-graph";
interface Position {
    readonly column: number;
    readonly file: string;
    readonly line: number;
}
export interface Printer {
    plain(operand: Rtl): string;
}
export interface ProgramOptions extends SourceOptions {
    readonly profile?: string;
}
export interface Ran {
    readonly cycles: number;
    readonly diagnostics: readonly Diagnostic[];
    readonly errorOutput: string;
    readonly instructions: number;
    readonly output: string;
    readonly profile: string | undefined;
    readonly status: number;
}
export type ReadFile = (path: string) => Uint8Array | string | undefined;
interface Reason {
    readonly at: Position | null;
    readonly text: string;
}
interface Recognized {
    readonly alternative: number;
    readonly code: number;
    readonly operands: readonly Rtl[];
}
type ReductionOperator = "&" | "*" | "+" | "^" | "max" | "min" | "|";
export interface Rtl {
    readonly code: string;
    readonly fields: readonly RtlField[];
    readonly flags?: string;
    readonly mode: string;
    readonly remark?: string;
}
type RtlField = Rtl | bigint | number | readonly Rtl[] | string;
export interface RunOptions extends ProgramOptions {
    readonly arguments?: readonly string[];
    readonly seed?: number;
    readonly steps?: number;
    readonly threadLimit?: number;
    readonly writeProfile?: boolean;
}
interface ScalarEntry {
    readonly name: string;
    readonly operator: ReductionOperator | null;
    readonly role: "carried" | "private" | "reduction";
}
export interface ScheduleOptions extends Strategy {
    readonly path?: string;
}
export interface Scheduled {
    readonly assembly: string;
    readonly diagnostics: readonly Diagnostic[];
    readonly functions: readonly FunctionJson[];
}
interface Size {
    readonly simulatedParts?: number;
    readonly states: number;
    readonly tableSlots: number;
}
interface Sizes {
    readonly automata: readonly (Both<Size | null> & {
        readonly name: string;
    })[];
    readonly total: Both<Size>;
}
interface SourceLoopEntry extends Position {
    readonly depth: number;
    readonly function: string;
    readonly iterator: null | string;
    readonly nest: NestEntry | null;
    readonly obstacle: Reason | null;
    readonly scalars: readonly ScalarEntry[];
}
export interface SourceOptions {
    readonly defines?: Readonly<Record<string, string>>;
    readonly fastMath?: boolean;
    readonly includeDirs?: readonly string[];
    readonly openScop?: string;
    readonly optimize?: OptimizationLevel;
    readonly parallel?: number;
    readonly path?: string;
    readonly transforms?: readonly string[];
}
interface StatementEntry extends Position {
    readonly domain: readonly string[];
    readonly iterators: readonly string[];
    readonly name: string;
    readonly text: string;
}
interface Strategy {
    readonly adjustOffsets?: boolean;
    readonly budget?: number;
    readonly keepOrder?: boolean;
    readonly modulo?: boolean;
}
export interface SymbolRef extends Rtl {
    readonly alignment: number;
    readonly isLocal: boolean;
}
export interface TargetOptions extends Options {
    readonly cpu?: string;
    readonly defines?: Readonly<Record<string, string>>;
    readonly hooks?: Hooks;
}
export type UserFunction = (...operands: Known[]) => Known | boolean | number | undefined;
export declare function check(paths: readonly string[], options?: CheckOptions): Promise<Diagnostic[]>;
export declare function compile(source: Uint8Array | string, machine: Machine, options?: CompileOptions): Compiled;
export declare function compileDispatch(machine: Machine, { name, handlers }: DispatchOptions): string;
export declare function diff(old: string, changed: string, options?: Options): Promise<Diffed>;
export declare const formatDiagnostic: (diagnostic: Diagnostic) => string;
export declare function generate(paths: readonly string[], options?: Options): Promise<Generated>;
export declare function loadTarget(target: string, options?: TargetOptions): Promise<Machine>;
export declare function loops(source: Uint8Array | string, machine: Machine, options?: SourceOptions): Explained;
export declare function run(source: Uint8Array | string, machine: Machine, options?: RunOptions): Ran;
export declare function schedule(input: Uint8Array | string, machine: Machine, options?: ScheduleOptions): Scheduled;
