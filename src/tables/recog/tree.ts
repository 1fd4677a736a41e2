// Builds the leaves of the discrimination tree that src/runtime/decision-tree.ts walks.
import { descend, headOf, type PendingNodes, type TreeLeaf } from '../../runtime/decision-tree';
import { requiredMode } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';

/** Trying this many patterns in turn costs less than the tests that would tell them apart. */
const FEW_CANDIDATES = 4;
/** Bounds the depth of recursion, and the length of a path. */
const MAX_TESTS = 48;

interface Cursor {
  readonly code: number;
  pending: PendingNodes | undefined;
}

/** A mode that could not stand in a path is left to the matcher. */
const testable = (mode: string): string => (/^\w+$/.test(mode) ? mode : 'VOID');

export function buildTree(patterns: ReadonlyMap<number, Rtl>, specialPredicates: ReadonlySet<string>): TreeLeaf[] {
  const leaves: TreeLeaf[] = [];

  function takeTest(cursor: Cursor): string {
    const pending = cursor.pending!;
    const { rtl } = pending;
    const isWild = rtl.code.startsWith('match_');
    cursor.pending = isWild ? pending.rest : descend(pending);
    return isWild ? `*:${testable(requiredMode(rtl, specialPredicates))}` : `${headOf(rtl)}:${testable(rtl.mode)}`;
  }

  function split(cursors: readonly Cursor[], path: readonly string[]): void {
    if (cursors.length <= FEW_CANDIDATES || path.length === MAX_TESTS || cursors.some(({ pending }) => !pending)) {
      leaves.push([path.join(' '), cursors.map(({ code }) => code)]);
      return;
    }
    const branches = new Map<string, Cursor[]>();
    for (const cursor of cursors) {
      const test = takeTest(cursor);
      if (!branches.get(test)?.push(cursor)) branches.set(test, [cursor]);
    }
    for (const [test, members] of branches) split(members, [...path, test]);
  }

  split(
    Array.from(patterns, ([code, rtl]) => ({ code, pending: { rtl, rest: undefined } })),
    [],
  );
  return leaves;
}
