import { formatDiagnostic as format, type Diagnostic as Reported, type Message } from '../source/diagnostic';

/** Callers switch on `severity`, so it can never gain a value. That is why notes go to `onNote`. */
export interface Diagnostic extends Message {
  readonly severity: 'error' | 'warning';
  /** Warnings have a name, under which the manual lists them. */
  readonly name?: string;
  /** The other places involved. */
  readonly notes: readonly Message[];
}

/** The text that the commands print. */
export const formatDiagnostic: (diagnostic: Diagnostic) => string = format;

const isFault = (reported: Reported): reported is Diagnostic => reported.severity !== 'note';

export function passOnNotes(reported: readonly Reported[], onNote?: (note: Message) => void): void {
  for (const one of reported) if (!isFault(one)) onNote?.(one);
}

/** Gives the errors and warnings, and hands the notes to `onNote`. */
export function faultsAmong(reported: readonly Reported[], onNote?: (note: Message) => void): Diagnostic[] {
  passOnNotes(reported, onNote);
  return reported.filter(isFault);
}
