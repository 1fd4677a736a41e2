// How a command ends: its messages and its status.
import { fileError, formatDiagnostic, type Diagnostic } from '../source/diagnostic';
import { count } from '../source/wording';

export const STATUS = { success: 0, fault: 1, wrongCall: 2 } as const;

export type WrongCall = (message: string) => never;

export const hasErrors = (diagnostics: readonly Diagnostic[]): boolean =>
  diagnostics.some(({ severity }) => severity === 'error');

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const totals = (['error', 'warning', 'note'] as const).flatMap((severity) => {
    const { length } = diagnostics.filter((diagnostic) => diagnostic.severity === severity);
    return length > 0 ? count(length, severity) : [];
  });
  process.stderr.write(
    diagnostics.map(formatDiagnostic).join('') +
      (diagnostics.length > 1 ? `${totals.join(totals.length > 2 ? ', ' : ' and ')}\n` : ''),
  );
}

/** For a fault of a whole file. Gives the status to end with. */
export function printFileError(file: string, message: string): number {
  printDiagnostics([fileError(file, message)]);
  return STATUS.fault;
}
