import { DiagnosticSeverity, type Connection, type Diagnostic as Published, type Range } from 'vscode-languageserver';
import type { Diagnostic, Message } from '../source/diagnostic';
import { realPath, type Files } from './files';

/** No one reads more in one file, and editors grow slow on them. */
const MOST_IN_A_FILE = 1000;

const rangeOf = ({ line, column, length }: Message): Range => ({
  start: { line: line - 1, character: column - 1 },
  end: { line: line - 1, character: column - 1 + length },
});

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

/** Sends diagnostics, and remembers what the editor shows. */
export class Publisher {
  /** By real path. */
  private readonly shown = new Map<string, { uri: string; version: number | undefined; content: string }>();

  constructor(
    private readonly connection: Connection,
    private readonly files: Files,
  ) {}

  get paths(): string[] {
    return [...this.shown.keys()];
  }

  /** Each version of an open file is answered, if only to say that nothing has changed. */
  publish(path: string, found: readonly Diagnostic[]): void {
    const diagnostics = this.convert(found);
    const { files, shown } = this;
    const before = shown.get(path);
    const version = files.open.get(path)?.version;
    const uri = files.open.get(path)?.uri ?? before?.uri ?? files.uriOf(path);
    const content = JSON.stringify(diagnostics);
    const isSilent = version === undefined && diagnostics.length === 0;
    if (isSilent) shown.delete(path);
    else shown.set(path, { uri, version, content });

    if (before && before.uri !== uri) void this.connection.sendDiagnostics({ uri: before.uri, diagnostics: [] });
    const isKnown = before ? before.content === content && before.version === version && before.uri === uri : isSilent;
    if (!isKnown) void this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private convert(found: readonly Diagnostic[]): Published[] {
    // The index and each description that includes the file may report the same fault.
    const distinct = new Map<string, Diagnostic>();
    for (const diagnostic of found) {
      const key = `${diagnostic.line} ${diagnostic.column} ${diagnostic.message}`;
      if (!distinct.has(key)) distinct.set(key, diagnostic);
    }
    const all = [...distinct.values()];
    if (all.length > MOST_IN_A_FILE) all.sort((a, b) => SEVERITIES[a.severity] - SEVERITIES[b.severity]);
    return all.slice(0, MOST_IN_A_FILE).map((diagnostic) => ({
      range: rangeOf(diagnostic),
      severity: SEVERITIES[diagnostic.severity],
      code: diagnostic.name,
      source: 'machgen',
      message: diagnostic.message,
      relatedInformation: diagnostic.notes.map((note) => ({
        location: { uri: this.files.uriOf(realPath(note.file)), range: rangeOf(note) },
        message: note.message,
      })),
    }));
  }
}
