// A discrimination tree (McCune, 1992). Each edge tests the next node of the RTL in preorder; a wildcard passes over it.
import { isRtlVector } from './match';
import type { Rtl } from './rtl';

/** A path is its tests, `HEAD:MODE` each, with spaces between. The head `*` and the mode `VOID` stand for any. */
export type TreeLeaf = readonly [path: string, codes: readonly number[]];

/** The code, with the length of a vector and the number of an unspec. */
export function headOf({ code, fields: [first, second] }: Rtl): string {
  if (!isRtlVector(first)) return code;
  return typeof second === 'number' ? `${code}/${first.length}#${second}` : `${code}/${first.length}`;
}

/** The nodes still to be tested, the next one first. */
export interface PendingNodes {
  readonly rtl: Rtl;
  readonly rest: PendingNodes | undefined;
}

/** Replaces the first node by its children. */
export function descend({ rtl: { fields }, rest }: PendingNodes): PendingNodes | undefined {
  for (let index = fields.length - 1; index >= 0; index--) {
    const field = fields[index];
    if (isRtlVector(field)) for (let at = field.length - 1; at >= 0; at--) rest = { rtl: field[at]!, rest };
    else if (typeof field === 'object') rest = { rtl: field, rest };
  }
  return rest;
}

export class DecisionTree {
  /** By head, and then by mode. */
  private readonly edges = new Map<string, Map<string, DecisionTree>>();
  private codes: readonly number[] = [];

  static of(leaves: readonly TreeLeaf[]): DecisionTree {
    const root = new DecisionTree();
    for (const [path, codes] of leaves)
      (path === '' ? [] : path.split(' ')).reduce((node, test) => node.child(test), root).codes = codes;
    return root;
  }

  /** Ascending. Every pattern that matches is among them. */
  candidates(rtl: Rtl): number[] {
    const found: number[] = [];
    this.collect({ rtl, rest: undefined }, found);
    return found.sort((a, b) => a - b);
  }

  private child(test: string): DecisionTree {
    const [head = '', mode = ''] = test.split(':');
    const byMode = this.edges.get(head) ?? new Map<string, DecisionTree>();
    const child = byMode.get(mode) ?? new DecisionTree();
    this.edges.set(head, byMode.set(mode, child));
    return child;
  }

  private collect(pending: PendingNodes | undefined, found: number[]): void {
    for (const code of this.codes) found.push(code);
    if (!pending || this.edges.size === 0) return;
    const { mode } = pending.rtl;
    const [exact, wild] = [this.edges.get(headOf(pending.rtl)), this.edges.get('*')];
    exact?.get('VOID')?.collect(descend(pending), found);
    // A constant has no mode, and can be an operand of any.
    if (mode === 'VOID') return wild?.forEach((child) => child.collect(pending.rest, found));
    exact?.get(mode)?.collect(descend(pending), found);
    wild?.get('VOID')?.collect(pending.rest, found);
    wild?.get(mode)?.collect(pending.rest, found);
  }
}
