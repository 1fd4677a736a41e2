// From RTL to insn codes and operands, and the patterns as data.
import { DecisionTree, type TreeLeaf } from './decision-tree';
import { matchPattern } from './match';
import type { Rtl } from './rtl';
import { readRtl, type StoredRtl } from './stored-rtl';

/** What has an insn code. Its C is text. */
export interface Definition {
  readonly kind: 'none' | 'insn' | 'expand' | 'peephole';
  readonly pattern: readonly Rtl[];
  readonly condition: string;
  /** Empty but for an expander. */
  readonly preparation: string;
}

/** A split or a peephole2. */
export interface Rewrite {
  readonly pattern: readonly Rtl[];
  readonly condition: string;
  readonly replacement: readonly Rtl[];
  readonly preparation: string;
}

export interface PredicateInfo {
  /** A special predicate sees to the mode itself. */
  readonly isSpecial: boolean;
  /** For one that the compiler has built in, a `match_code` of what it may accept. */
  readonly test: Rtl;
  /** C statements that must return true as well; empty for none. */
  readonly body: string;
}

export type ConstraintInfo =
  | { readonly kind: 'generic' }
  /** Both are C. The filter is empty for none. */
  | { readonly kind: 'register'; readonly registerClass: string; readonly filter: string }
  | { readonly kind: 'memory' | 'address' | 'other'; readonly test: Rtl };

export interface Match {
  readonly code: number;
  readonly operands: readonly Rtl[];
}

export type RewriteRow = readonly [pattern: StoredRtl, condition: string, replacement: StoredRtl, preparation: string];

export interface RecogData {
  /** By insn code. */
  readonly definitions: readonly (readonly [
    kind: Definition['kind'],
    pattern: StoredRtl,
    condition: string,
    preparation?: string,
  ])[];
  readonly splits: readonly RewriteRow[];
  readonly peephole2s: readonly RewriteRow[];
  readonly predicates: readonly (readonly [name: string, isSpecial: boolean, test: StoredRtl, body: string])[];
  readonly constraints: readonly (
    | readonly [name: string, kind: 'generic']
    | readonly [name: string, kind: 'register', registerClass: string, filter: string]
    | readonly [name: string, kind: 'memory' | 'address' | 'other', test: StoredRtl]
  )[];
  /** A value is C: a number, or a name that the description does not define. */
  readonly constants: readonly (readonly [name: string, value: string])[];
  readonly enums: readonly (readonly [name: string, members: readonly (readonly [name: string, value: number])[]])[];
  readonly tree: () => readonly TreeLeaf[];
}

const readRewrite = ([pattern, condition, replacement, preparation]: RewriteRow): Rewrite => ({
  pattern: readRtl(pattern),
  condition,
  replacement: readRtl(replacement),
  preparation,
});

function readConstraint(row: RecogData['constraints'][number]): ConstraintInfo {
  if (row[1] === 'generic') return { kind: row[1] };
  if (row[1] === 'register') return { kind: row[1], registerClass: row[2], filter: row[3] };
  return { kind: row[1], test: readRtl(row[2])[0]! };
}

export class Recognizer {
  readonly predicates: ReadonlyMap<string, PredicateInfo>;
  readonly constraints: ReadonlyMap<string, ConstraintInfo>;
  readonly constants: ReadonlyMap<string, string>;
  readonly enums: ReadonlyMap<string, ReadonlyMap<string, number>>;
  private readonly special: ReadonlySet<string>;
  private readonly definitions = new Map<number, Definition>();
  private tree: DecisionTree | undefined;

  constructor(private readonly data: RecogData) {
    this.predicates = new Map(
      data.predicates.map(([name, isSpecial, test, body]) => [name, { isSpecial, test: readRtl(test)[0]!, body }]),
    );
    this.constraints = new Map(data.constraints.map((row) => [row[0], readConstraint(row)]));
    this.constants = new Map(data.constants);
    this.enums = new Map(data.enums.map(([name, members]) => [name, new Map(members)]));
    this.special = new Set(data.predicates.filter((row) => row[1]).map(([name]) => name));
  }

  definitionOf(code: number): Definition {
    let definition = this.definitions.get(code);
    if (!definition) {
      const row = this.data.definitions[code];
      if (!row) throw new RangeError('there is no insn code ' + String(code));
      const [kind, pattern, condition, preparation = ''] = row;
      this.definitions.set(code, (definition = { kind, pattern: readRtl(pattern), condition, preparation }));
    }
    return definition;
  }

  patternOf(code: number): Rtl | undefined {
    if (this.data.definitions[code]?.[0] !== 'insn') return undefined;
    const { pattern } = this.definitionOf(code);
    return pattern.length === 1 ? pattern[0] : { code: 'parallel', mode: 'VOID', fields: [pattern] };
  }

  match(code: number, rtl: Rtl, operands: Rtl[] = []): boolean {
    const pattern = this.patternOf(code);
    return pattern !== undefined && matchPattern(pattern, rtl, this.special, operands);
  }

  matches(rtl: Rtl): Match[] {
    return (this.tree ??= DecisionTree.of(this.data.tree()))
      .candidates(rtl)
      .map((code) => ({ code, operands: [] }))
      .filter(({ code, operands }) => this.match(code, rtl, operands));
  }

  splits(): Rewrite[] {
    return this.data.splits.map(readRewrite);
  }

  peephole2s(): Rewrite[] {
    return this.data.peephole2s.map(readRewrite);
  }
}
