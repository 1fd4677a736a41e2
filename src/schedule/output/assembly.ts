// Writes the input again with each block in its new order.
import type { Block, Segment, Slot } from '../blocks';

const LOCATION = /^\s*\.loc\s/;

/** A `.loc` holds for all that follows it, and so does its `is_stmt`. */
interface LineState {
  location: string | undefined;
  isStatement: string;
}

const placeOf = (line: string): string => /\.loc(?:\s+\d+)+/.exec(line)?.[0] ?? line;

function follow(state: LineState, line: string): void {
  state.location = placeOf(line);
  state.isStatement = /\bis_stmt\s+(\d)/.exec(line)?.[1] ?? state.isStatement;
}

export interface Reordering {
  readonly atStart: readonly string[];
  readonly slots: readonly Slot[];
}

export function writeAssembly(segments: readonly Segment[], reordered: ReadonlyMap<Block, Reordering>): string {
  const lines: string[] = [];
  const given: LineState = { location: undefined, isStatement: '1' };
  const written = { ...given };
  /** `isStatement` is what the line meant where it stood. */
  const write = (line: string, isStatement: string): void => {
    if (!LOCATION.test(line)) return void lines.push(line);
    const isStale = isStatement !== written.isStatement && !line.includes('is_stmt');
    lines.push(isStale ? line.replace(placeOf(line), `$& is_stmt ${isStatement}`) : line);
    follow(written, lines.at(-1)!);
  };
  const read = (line: string): [string, string] => {
    if (LOCATION.test(line)) follow(given, line);
    return [line, given.isStatement];
  };

  for (const segment of segments) {
    if (typeof segment === 'string') {
      write(...read(segment));
      continue;
    }
    const places = segment.slots.map(({ before }) => ({
      before: before.map(read),
      location: given.location,
      isStatement: given.isStatement,
    }));
    const change = reordered.get(segment);
    lines.push(...(change?.atStart ?? []));
    for (const { index, insn, after } of change?.slots ?? segment.slots) {
      const state = places[index];
      // `view 0` asserts that no other `.loc` has this address, which a move can make false; `-0` makes it true.
      for (const [line, isStatement] of state.before)
        write(change ? line.replace(/\bview 0\b/, 'view -0') : line, isStatement);
      if (state.location !== undefined && state.location !== written.location)
        write(`\t${state.location}`, state.isStatement);
      for (const line of insn.lines) lines.push(line);
      for (const line of after) lines.push(line);
    }
  }
  lines.push('');
  return lines.join('\n');
}
