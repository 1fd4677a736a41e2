import { widthOf } from './columns';
import { keptBytesAsLatin1 } from './decode';

/** A message with its place. Lines and columns count from 1. */
export interface Message {
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** How many characters of `sourceLine` the message is about. */
  readonly length: number;
  readonly sourceLine: string;
}

export interface Diagnostic extends Message {
  /** A note finds no fault. It says what machgen did about something unusual. */
  readonly severity: 'error' | 'warning' | 'note';
  /** Warnings have a name, under which the manual lists them. */
  readonly name?: string;
  /** The other places involved. */
  readonly notes: readonly Message[];
}

/** An error about a file as a whole. Any other goes through a `Reporter`. */
export const fileError = (file: string, message: string): Diagnostic => ({
  severity: 'error',
  message,
  file,
  line: 1,
  column: 1,
  length: 0,
  sourceLine: '',
  notes: [],
});

const WIDTH = 160;

/** The text form that editors read: `FILE:LINE:COLUMN: error: …`, the line, its underline, and then the notes. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, name, message, notes } = diagnostic;
  const first = formatMessage(severity, { ...diagnostic, message: name ? `${message} [${name}]` : message });
  return first + notes.map((note) => formatMessage('note', note)).join('');
}

function formatMessage(label: string, { message, file, line, column, length, sourceLine }: Message): string {
  const heading = `${printable(`${file}:${line}:${column}: ${label}: ${message}`)}\n`;
  if (sourceLine === '') return heading;
  const from = column > WIDTH - 20 ? column - WIDTH / 2 : 0;
  const shown = printable(sourceLine.slice(from, from + WIDTH));
  const start = column - 1 - from;
  const indent = shown.slice(0, start).replace(/[^\t]+/g, (text) => ' '.repeat(widthOf(text)));
  const underline = '^'.padEnd(widthOf(shown.slice(start, start + length)), '~');
  const number = String(line).padStart(5);
  return `${heading}${number} | ${shown}\n${' '.repeat(number.length)} | ${indent}${underline}\n`;
}

/** Control characters in a description must not drive the terminal. */
export const printable = (text: string): string => keptBytesAsLatin1(text).replace(/[^\P{Cc}\t]/gu, ' ');
