// Plays an editor to the built `machgen lsp`, over the real protocol.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createProtocolConnection,
  type CompletionItem,
  type Diagnostic,
  type Hover,
  type InitializeParams,
  type Location,
  type MarkupContent,
  type ProtocolConnection,
  type PublishDiagnosticsParams,
  type Range,
} from 'vscode-languageserver/node';
import { commandArgs } from '../machgen';

/** Marks the cursor in a piece of a file's text. */
export const CURSOR = '‸';

const PATIENCE_MILLISECONDS = 90_000;

export const uriOf = (path: string): string => pathToFileURL(path).href;

export class Editor {
  /** Everything that the server has published, in order. */
  readonly published: PublishDiagnosticsParams[] = [];
  private readonly buffers = new Map<string, TextDocument>();
  private readonly events = new EventEmitter();
  private readonly server;
  private readonly exit: Promise<unknown[]>;
  readonly connection: ProtocolConnection;

  private constructor(flags: readonly string[], launcher: readonly string[]) {
    const [command, ...args] = [...launcher, process.execPath, ...commandArgs(['lsp', '--stdio', ...flags])];
    this.server = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
    this.exit = once(this.server, 'exit');
    this.connection = createProtocolConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', (params: PublishDiagnosticsParams) => {
      this.published.push(params);
      this.events.emit('published');
    });
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  /** `launcher` is a command that runs the server, such as `time`. */
  static async start(
    flags: readonly string[] = [],
    params: Partial<InitializeParams> = {},
    launcher: readonly string[] = [],
  ): Promise<Editor> {
    const editor = new Editor(flags, launcher);
    const capabilities = { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } };
    await editor.connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities, ...params });
    await editor.connection.sendNotification('initialized', {});
    return editor;
  }

  /** Gives the server's exit status. */
  async stop(): Promise<unknown> {
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    return (await this.exit)[0];
  }

  async open(path: string, text = readFileSync(path, 'utf8')): Promise<void> {
    const textDocument = { uri: uriOf(path), languageId: 'gccmd', version: 1, text };
    this.buffers.set(path, TextDocument.create(textDocument.uri, 'gccmd', 1, text));
    await this.connection.sendNotification('textDocument/didOpen', { textDocument });
  }

  async close(path: string): Promise<void> {
    this.buffers.delete(path);
    await this.connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(path) } });
  }

  async closeAll(): Promise<void> {
    for (const path of [...this.buffers.keys()]) await this.close(path);
  }

  /** Replaces the first occurrence in the buffer, without saving. */
  async replace(path: string, before: string, after: string): Promise<void> {
    const buffer = this.buffers.get(path)!;
    const start = this.offsetOf(path, before);
    const range = { start: buffer.positionAt(start), end: buffer.positionAt(start + before.length) };
    const contentChanges = [{ range, text: after }];
    const { uri, version } = TextDocument.update(buffer, contentChanges, buffer.version + 1);
    await this.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges,
    });
  }

  /** Waits until the diagnostics of the file's present version satisfy `holds`. */
  async diagnostics(path: string, holds: (all: Diagnostic[]) => boolean = () => true): Promise<Diagnostic[]> {
    const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
    for (;;) {
      const last = this.published.findLast(({ uri }) => uri === uriOf(path));
      if (last && last.version === this.buffers.get(path)?.version && holds(last.diagnostics)) return last.diagnostics;
      await once(this.events, 'published', { signal }).catch(() => {
        throw new Error(`the diagnostics of ${path} stay at ${JSON.stringify(last)}`);
      });
    }
  }

  /** `around` is a piece of the file with `CURSOR` in it. */
  ask<Result>(method: string, path: string, around: string, more: object = {}): Promise<Result> {
    const offset = this.offsetOf(path, around.replace(CURSOR, '')) + Math.max(around.indexOf(CURSOR), 0);
    const place = { textDocument: { uri: uriOf(path) }, position: this.documentOf(path).positionAt(offset) };
    return this.connection.sendRequest(`textDocument/${method}`, { ...place, ...more });
  }

  definitions(path: string, around: string): Promise<Location[]> {
    return this.ask('definition', path, around);
  }

  references(path: string, around: string, includeDeclaration = false): Promise<Location[]> {
    return this.ask('references', path, around, { context: { includeDeclaration } });
  }

  async hover(path: string, around: string): Promise<string | undefined> {
    const hover = await this.ask<Hover | null>('hover', path, around);
    return (hover?.contents as MarkupContent | undefined)?.value;
  }

  async completions(path: string, around: string): Promise<string[]> {
    return (await this.ask<CompletionItem[]>('completion', path, around)).map(({ label }) => label);
  }

  textAt({ uri, range }: { uri: string; range: Range }): string {
    return this.documentOf(fileURLToPath(uri)).getText(range);
  }

  private documentOf(path: string): TextDocument {
    // An editor leaves out the byte-order mark of a file that it loads.
    return this.buffers.get(path) ?? TextDocument.create('', '', 0, readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
  }

  private offsetOf(path: string, piece: string): number {
    const offset = this.documentOf(path).getText().indexOf(piece);
    if (offset < 0) throw new Error(`${path} does not hold ${piece}`);
    return offset;
  }
}

export const errorsAmong = (all: readonly Diagnostic[]): Diagnostic[] => all.filter(({ severity }) => severity === 1);
export const hasErrors = (all: readonly Diagnostic[]): boolean => errorsAmong(all).length > 0;
export const hasNoErrors = (all: readonly Diagnostic[]): boolean => !hasErrors(all);
