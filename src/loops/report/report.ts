// What `loops --json` prints. docs/loops.md describes each field.
import type { Span } from '../../source/file';
import type { Optimizer, Remark } from '../context';
import type { Direction } from '../dependences/dependence';
import type { ReductionOperator } from '../model/nest';

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Reason {
  readonly text: string;
  readonly at: Position | null;
}

export interface LoopRemark extends Reason {
  readonly pass: Optimizer;
  readonly done: boolean;
}

export interface AccessEntry extends Position {
  /** The name of its statement. */
  readonly statement: string;
  readonly text: string;
  readonly write: boolean;
  readonly base: string;
  /** Whether it is a local without an address. */
  readonly scalar: boolean;
  /** In bytes from the base. Null unless it is affine. */
  readonly offset: string | null;
  readonly size: number;
  readonly conditional: boolean;
}

export interface StatementEntry extends Position {
  readonly name: string;
  readonly text: string;
  readonly iterators: readonly string[];
  readonly domain: readonly string[];
}

/** Of indexes into the nest's `accesses`. */
export interface Pair {
  readonly source: number;
  readonly sink: number;
}

export interface DependenceEntry extends Pair {
  readonly kind: 'flow' | 'anti' | 'output';
  /** Of the loops around both ends. The next two have an entry for each. */
  readonly iterators: readonly string[];
  /** Null for an end that is infinite, or that a JSON number cannot hold. */
  readonly distances: readonly { readonly low: number | null; readonly high: number | null }[];
  readonly directions: readonly Direction[];
  /** An index into those. Null if both ends are in one iteration. */
  readonly carrier: number | null;
  readonly test: 'ZIV' | 'SIV' | 'exact' | 'assumed';
  readonly excuse: 'private' | 'reduction' | null;
}

export interface NestEntry {
  readonly parameters: readonly string[];
  /** Whether the model holds only behind a test at run time. */
  readonly guarded: boolean;
  readonly statements: readonly StatementEntry[];
  readonly accesses: readonly AccessEntry[];
  readonly dependences: readonly DependenceEntry[];
  readonly overlaps: readonly Pair[];
}

export interface ScalarEntry {
  readonly name: string;
  readonly role: 'private' | 'reduction' | 'carried';
  readonly operator: ReductionOperator | null;
}

/** A loop as the source has it. */
export interface SourceLoopEntry extends Position {
  readonly function: string;
  /** How many loops are around it. */
  readonly depth: number;
  /** Null if it is not modelled, and then there is an `obstacle`. */
  readonly iterator: string | null;
  readonly obstacle: Reason | null;
  /** Only the outermost loop of a model has it. */
  readonly nest: NestEntry | null;
  readonly scalars: readonly ScalarEntry[];
}

export interface LoopEntry extends SourceLoopEntry {
  readonly transformed: boolean;
  readonly threaded: boolean;
  readonly vectorized: boolean;
  readonly remarks: readonly LoopRemark[];
}

export interface LoopReport {
  readonly version: 1;
  /** Each loop of the source once, in the order of the text. */
  readonly loops: readonly LoopEntry[];
}

export const positionOf = ({ file, start }: Span): Position => ({ file: file.path, ...file.position(start) });

export const reasonOf = (text: string, at: Span | undefined): Reason => ({ text, at: at ? positionOf(at) : null });

const PASS_ORDER: readonly Optimizer[] = ['transform', 'threads', 'vectorize'];

/** An optimizer may meet several copies of one loop, and say the same of each. */
export function reportLoops(source: ReadonlyMap<Span, SourceLoopEntry>, remarks: readonly Remark[]): LoopReport {
  const remarksOf = new Map<Span, Map<string, LoopRemark>>();
  const overruled = new Set([...new Set(remarks.map(({ overrules }) => overrules))].flatMap((spans) => spans ?? []));
  for (const { pass, loop, isDone, text, at } of remarks) {
    if (pass === 'transform' && !isDone && overruled.has(loop)) continue;
    const known = remarksOf.get(loop) ?? new Map<string, LoopRemark>();
    known.set(`${pass} ${text}`, { pass, done: isDone, ...reasonOf(text, at) });
    remarksOf.set(loop, known);
  }
  const rank = ({ pass, done }: LoopRemark): number => 2 * PASS_ORDER.indexOf(pass) + Number(!done);
  const loops = [...source].map(([span, { nest, ...entry }]): LoopEntry => {
    const own = [...(remarksOf.get(span)?.values() ?? [])].sort((a, b) => rank(a) - rank(b));
    const [transformed, threaded, vectorized] = PASS_ORDER.map((pass) =>
      own.some((one) => one.pass === pass && one.done),
    );
    return { ...entry, transformed, threaded, vectorized, remarks: own, nest };
  });
  return { version: 1, loops };
}
