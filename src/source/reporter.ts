import { keptBytesAsLatin1 } from './decode';
import type { Diagnostic, Message } from './diagnostic';
import { NOWHERE, type SourceFile, type Span } from './file';
import { closest, count, quote } from './wording';

export interface Note {
  readonly span: Span;
  readonly message: string;
}

export const note = (span: Span, message: string): Note => ({ span, message });

/** Abandons the form in hand. `Reporter.attempt` turns it into an error and carries on with the next. */
export class Fault extends Error {
  readonly notes: Note[];

  constructor(
    readonly span: Span,
    message: string,
    ...notes: Note[]
  ) {
    super(message);
    this.notes = notes;
  }
}

interface Entry extends Note {
  readonly severity: Diagnostic['severity'];
  readonly name?: string;
  readonly notes: readonly Note[];
  /** Set if the entry complains that this name is not defined. */
  readonly missing?: string;
  readonly candidates?: () => Iterable<string>;
}

class Log {
  readonly entries = new Map<SourceFile, Map<string, Entry>>();
  readonly lostNames = new Set<string>();
  readonly roots: SourceFile[] = [];
  lostFileAt: Span | undefined;
  errors = 0;
}

/** With an include missing, more unknown names than this are taken to be its doing. */
const FEW_UNKNOWN_NAMES = 10;
const MAX_SUGGESTIONS = 200;

/** Collects the diagnostics of a run. Each fault shows once, and faults that only follow from another do not show. */
export class Reporter {
  constructor(
    private readonly log = new Log(),
    private readonly context?: () => readonly Note[],
  ) {}

  /** Counts repeats too, so that comparing it before and after a step tells whether the step failed. */
  get errorCount(): number {
    return this.log.errors;
  }

  /** True if some text could not be read, so that nothing can be called unused. */
  get hasLostText(): boolean {
    return this.log.lostNames.size > 0 || this.log.lostFileAt !== undefined;
  }

  /** A reporter to the same log that adds these notes to whatever it reports. */
  within(context: () => readonly Note[]): Reporter {
    return new Reporter(this.log, context);
  }

  error(span: Span, message: string, ...notes: Note[]): void {
    this.add({ severity: 'error', span, message, notes });
  }

  warning(name: string, span: Span, message: string, ...notes: Note[]): void {
    this.add({ severity: 'warning', name, span, message, notes });
  }

  inform(span: Span, message: string): void {
    this.add({ severity: 'note', span, message, notes: [] });
  }

  /** An error about an undefined name, with "did you mean". */
  unknown(span: Span, message: string, missing: string, candidates: () => Iterable<string>, ...notes: Note[]): void {
    this.add({ severity: 'error', span, message, notes, missing, candidates });
  }

  /** As `unknown`, where GCC lets the name pass. */
  warnUnknown(name: string, span: Span, message: string, missing: string, candidates: () => Iterable<string>): void {
    this.add({ severity: 'warning', name, span, message, notes: [], missing, candidates });
  }

  redefinition(what: string, name: string, span: Span, first: Span): void {
    this.error(span, `${what} ${quote(name)} is defined twice`, note(first, 'the first definition is here'));
  }

  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.error(error.span, error.message, ...error.notes);
      return undefined;
    }
  }

  /** These names may have been defined by a form that could not be read. */
  loseNames(names: Iterable<string>): void {
    for (const name of names) this.log.lostNames.add(name);
  }

  /** Any name may have been defined by a file that could not be read. */
  loseFile(at: Span): void {
    this.log.lostFileAt ??= at;
  }

  /** Diagnostics are ordered by these files, and within them by place. */
  addRoot(file: SourceFile): void {
    this.log.roots.push(file);
  }

  /** Leaves out the warnings that `isOff` picks. */
  finish(isOff?: (name: string, span: Span) => boolean): Diagnostic[] {
    const { entries, lostNames, lostFileAt, roots } = this.log;
    const all = [...entries.values()]
      .flatMap((inFile) => [...inFile.values()])
      .filter(({ name, span }) => name === undefined || !isOff?.(name, span));
    let kept = all.filter(({ missing }) => missing === undefined || !lostNames.has(missing));
    // A form that is lost for an unknown name may hold that very name, and a failure must show a reason.
    if (!kept.some(({ severity }) => severity === 'error')) kept = all;
    const unknown = kept.filter(({ missing }) => missing !== undefined).length;
    if (lostFileAt && unknown > FEW_UNKNOWN_NAMES) {
      const hint = note(lostFileAt, `${count(unknown, 'message')} about names that this file may define are left out`);
      kept = kept
        .filter(({ missing }) => missing === undefined)
        .map((entry) => (entry.span === lostFileAt ? { ...entry, notes: [...entry.notes, hint] } : entry));
    }
    const key = ({ file, start }: Span): number[] => [
      ...(file.includedAt ? key(file.includedAt) : [roots.indexOf(file)]),
      start,
    ];
    let suggestions = MAX_SUGGESTIONS;
    return kept
      .map((entry) => ({ entry, key: key(entry.span) }))
      .sort(
        (a, b) =>
          a.key.reduce((order, part, index) => order || part - (b.key[index] ?? -1), 0) || a.key.length - b.key.length,
      )
      .map(({ entry }) => publish(entry, entry.missing !== undefined && suggestions-- > 0));
  }

  private add(entry: Entry): void {
    const { entries } = this.log;
    if (entry.severity === 'error') this.log.errors++;
    const inFile = entries.get(entry.span.file) ?? new Map<string, Entry>();
    entries.set(entry.span.file, inFile);
    const key = `${entry.span.start} ${entry.message}`;
    if (!inFile.has(key)) inFile.set(key, { ...entry, notes: [...entry.notes, ...(this.context?.() ?? [])] });
  }
}

function publish({ severity, name, span, message, notes, missing, candidates }: Entry, suggest: boolean): Diagnostic {
  const meant = suggest && missing && candidates && closest(missing, candidates());
  const chain: Note[] = [];
  for (let at = span.file.includedAt; at; at = at.file.includedAt) chain.push(note(at, 'included from here'));
  return {
    severity,
    ...(name && { name }),
    ...locate(note(span, meant ? `${message}; did you mean ${quote(meant)}?` : message)),
    notes: [...notes, ...chain].filter((other) => other.span.file !== NOWHERE.file).map(locate),
  };
}

function locate({ span: { file, start, end }, message }: Note): Message {
  const { line, column } = file.position(start);
  const lineEnd = file.text.indexOf('\n', start);
  const sourceLine = file.text.slice(start - column + 1, lineEnd < 0 ? undefined : lineEnd);
  const length = Math.min(end - start, sourceLine.length - column + 1);
  return {
    message: keptBytesAsLatin1(message),
    file: file.path,
    line,
    column,
    length,
    sourceLine: keptBytesAsLatin1(sourceLine),
  };
}
