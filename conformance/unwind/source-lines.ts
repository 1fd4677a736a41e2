import { forEachLine, isInstruction, uidOfDumpLine, withoutComment } from '../schedule/assembly-lines';

/** For each insn, the file, line and column of the `.loc` in force at its first instruction. */
function positionsOf(assembly: string): Map<string, string> {
  const positions = new Map<string, string>();
  let position = 'nowhere';
  let awaited: string | undefined;
  forEachLine(assembly, (line, functionName) => {
    position = /^\s*\.loc (\d+ \d+ \d+)/.exec(line)?.[1] ?? position;
    const uid = uidOfDumpLine(line);
    if (uid !== undefined) awaited = `insn ${uid} of ${functionName}`;
    if (awaited === undefined || !isInstruction(withoutComment(line))) return;
    positions.set(awaited, position);
    awaited = undefined;
  });
  return positions;
}

/** The insns that a debugger would now place elsewhere in the source. */
export function misplacedInsns(before: string, after: string): string[] {
  const now = positionsOf(after);
  return [...positionsOf(before)]
    .filter(([insn, position]) => now.get(insn) !== position)
    .map(([insn, position]) => `${insn} was at .loc ${position} and is at ${now.get(insn) ?? 'none'}`);
}
