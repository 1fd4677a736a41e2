// Builds the leaves of the discrimination tree that src/runtime/decision-tree.ts walks.
import { perText } from '../../rtl/memo';
import { descend, headOf, type PendingNodes, type TreeLeaf } from '../../runtime/decision-tree';
import { isRtlVector, requiredMode } from '../../runtime/match';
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

/** One text for each test, so that sorting the patterns by their tests makes no strings. */
const testsOn = perText((head) => perText((mode) => `${head}:${testable(mode)}`));

/** The patterns come with their insn codes, in ascending order. */
export function buildTree(
  patterns: Iterable<readonly [number, Rtl]>,
  specialPredicates: ReadonlySet<string>,
): TreeLeaf[] {
  const leaves: TreeLeaf[] = [];

  /** Takes the next test of each, and sorts them by it. */
  function branchesOf(cursors: readonly Cursor[]): Map<string, Cursor[]> {
    const branches = new Map<string, Cursor[]>();
    let last: Rtl | undefined;
    let members: Cursor[] = [];
    let isWild = false;
    for (let index = 0; index < cursors.length; index++) {
      const cursor = cursors[index];
      const pending = cursor.pending!;
      const { rtl } = pending;
      if (!last || !isTestedAlike(rtl, last)) {
        isWild = rtl.code.startsWith('match_');
        const test = isWild ? testsOn('*')(requiredMode(rtl, specialPredicates)) : testsOn(headOf(rtl))(rtl.mode);
        const known = branches.get(test);
        if (known) members = known;
        else branches.set(test, (members = []));
        last = rtl;
      }
      members.push(cursor);
      cursor.pending = isWild ? pending.rest : descend(pending);
    }
    return branches;
  }

  function split(cursors: readonly Cursor[], path: string, tests: number): void {
    if (cursors.length <= FEW_CANDIDATES || tests === MAX_TESTS || cursors.some(({ pending }) => !pending))
      leaves.push([path, cursors.map(({ code }) => code)]);
    else branchesOf(cursors).forEach((members, test) => split(members, tests ? `${path} ${test}` : test, tests + 1));
  }

  split(
    Array.from(patterns, (entry) => ({ code: entry[0], pending: { rtl: entry[1], rest: undefined } })),
    '',
    0,
  );
  return leaves;
}

/** A quick and partial answer, for the copies of one form. */
const isTestedAlike = (a: Rtl, b: Rtl): boolean =>
  a.code === b.code &&
  a.mode === b.mode &&
  (a.fields === b.fields || (typeof a.fields[0] === 'object' && !isRtlVector(a.fields[0])));
