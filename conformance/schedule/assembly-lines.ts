// Just enough reading of assembly to judge machgen's output without machgen.

export function withoutComment(line: string): string {
  return line.replace(/(^|\s)(\/\/|#(?=[\s(])|^#).*/, '').trim();
}

/** The labels, directives and instructions. */
export function statementsOf(assembly: string): string[] {
  return assembly.split('\n').map(withoutComment).filter(Boolean);
}

export function labelOf(statement: string): string | undefined {
  return /^([\w.$]+):/.exec(statement)?.[1];
}

export function isInstruction(statement: string): boolean {
  return /^[a-z]/.test(statement) && labelOf(statement) === undefined;
}

/** Calls `visit` with each line, and the name of the function that it is in. */
export function forEachLine(assembly: string, visit: (line: string, functionName: string) => void): void {
  let functionName = '';
  for (const line of assembly.split('\n')) {
    functionName = /^\s*\.type\s+(\S+), [@%]function/.exec(line)?.[1] ?? functionName;
    visit(line, functionName);
  }
}

/** The uid of the insn whose RTL starts on this line of -dP output. */
export function uidOfDumpLine(line: string): number | undefined {
  const uid = /^(?:#|\/\/) ?\((?:jump_|call_)?insn\S* (\d+)/.exec(line)?.[1];
  return uid === undefined ? undefined : Number(uid);
}
