// Sorts patterns by shape, so that what recog finds for one serves all that are like it. A shape is everything but the
// numbers of pseudos, the names of symbols and labels, and constants that no pattern of the description spells out. It
// does say which leaves are equal, since `match_dup` asks that.
import { isRtlVector } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { FIRST_PSEUDO, isLocal } from '../ir/values';

const LEAVES = new Set(['reg', 'const_int', 'symbol_ref', 'code_label']);
const ANONYMOUS = -1;
/** Above every register number and vector length. */
const SCALE = 2 ** 20;

/** A node of a trie, with one edge for each part of a pattern in preorder. */
class Shape<Known> {
  known: Known | undefined = undefined;
  private readonly edges: Shape<Known>[] = [];

  constructor(
    private readonly code: string,
    private readonly mode: string,
    private readonly detail: number,
  ) {}

  after({ code, mode }: Rtl, detail: number): Shape<Known> {
    for (const next of this.edges) if (next.detail === detail && next.code === code && next.mode === mode) return next;
    const next = new Shape<Known>(code, mode, detail);
    this.edges.push(next);
    return next;
  }
}

export class Shapes<Known> {
  /** Those of the pattern last asked about, in preorder. Older ones may follow. */
  readonly parts: Rtl[] = [];
  private count = 0;
  private readonly root = new Shape<Known>('', '', 0);
  private readonly literals: ReadonlyMap<bigint, number>;

  constructor(literals: readonly bigint[]) {
    this.literals = new Map(literals.map((value, index) => [value, index]));
  }

  of(pattern: Rtl): Shape<Known> {
    this.count = 0;
    return this.walk(this.root, pattern);
  }

  private walk(from: Shape<Known>, part: Rtl): Shape<Known> {
    const { code, fields } = part;
    if (LEAVES.has(code)) {
      const detail = this.detailOfLeaf(part);
      this.parts[this.count++] = part;
      return from.after(part, detail);
    }
    this.parts[this.count++] = part;
    const [first, second] = fields;
    let shape = from.after(
      part,
      (isRtlVector(first) ? first.length : 0) + (typeof second === 'number' ? second * SCALE : 0),
    );
    for (const field of fields) {
      if (isRtlVector(field)) for (const element of field) shape = this.walk(shape, element);
      else if (typeof field === 'object') shape = this.walk(shape, field);
    }
    return shape;
  }

  private detailOfLeaf(leaf: Rtl): number {
    const { code } = leaf;
    const value = leaf.fields[0];
    for (let earlier = 0; earlier < this.count; earlier++)
      if (this.parts[earlier].code === code && this.parts[earlier].fields[0] === value) return ANONYMOUS - 1 - earlier;
    if (code === 'reg') return (value as number) < FIRST_PSEUDO ? (value as number) : ANONYMOUS;
    return code === 'const_int' ? (this.literals.get(value as bigint) ?? ANONYMOUS) : Number(isLocal(leaf));
  }
}
