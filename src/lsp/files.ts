import { readFileSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decode } from '../source/decode';
import { ifPossible } from '../source/disk';
import { Document } from './document';

/** A buffer that is no file goes by its address. */
export const pathOf = (uri: string): string => ifPossible(() => fileURLToPath(uri)) ?? uri;

/** One name for a file, by whichever link it is reached. */
export const realPath = (path: string): string => ifPossible(() => realpathSync.native(path)) ?? path;

export const entriesOf = (folder: string): Dirent[] =>
  ifPossible(() => readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'))) ?? [];

/** Keeps every line and column where the editor has it, which `decode` need not. */
const normalized = (text: string): string =>
  // eslint-disable-next-line no-control-regex -- DOS editors end a file with Ctrl-Z.
  text.replace(/\r\n?/g, '\n').replace(/^\ufeff+|\x1a$/g, (marks) => ' '.repeat(marks.length));

interface OpenFile {
  readonly uri: string;
  readonly version: number;
  readonly document: Document;
}

/** The editor's buffers, laid over the disk. A file gives the same `Document` for as long as its text is the same. */
export class Files {
  /** By real path. */
  readonly open = new Map<string, OpenFile>();
  private readonly saved = new Map<string, { stamp: string; document: Document }>();
  private readonly spellings = new Map<string, string>();

  /** This and `close` give the file's real path. */
  edit(uri: string, version: number, content: string): string {
    const path = this.keyOf(uri);
    const previous = this.open.get(path)?.document ?? this.saved.get(path)?.document;
    this.open.set(path, { uri, version, document: versionOf(path, normalized(content), previous) });
    return path;
  }

  close(uri: string): string {
    const path = this.keyOf(uri);
    this.open.delete(path);
    return path;
  }

  get(path: string): Document | undefined {
    const real = this.open.has(path) ? path : realPath(path);
    const buffer = this.open.get(real);
    if (buffer) return buffer.document;
    const status = ifPossible(() => statSync(real));
    if (!status?.isFile()) return undefined;
    this.spellings.set(real, path);
    const stamp = `${status.ino} ${status.size} ${status.mtimeMs} ${status.ctimeMs}`;
    const known = this.saved.get(real);
    if (known?.stamp === stamp) return known.document;
    const text = ifPossible(() => decode(readFileSync(real)));
    if (text === undefined) return undefined;
    const document = versionOf(real, text, known?.document);
    this.saved.set(real, { stamp, document });
    return document;
  }

  /** As the editor spells it. */
  uriOf(real: string): string {
    return this.open.get(real)?.uri ?? pathToFileURL(this.spellings.get(real) ?? real).href;
  }

  /** A new file gets a real path only when it is saved, and its buffer must keep the one that it had. */
  private keyOf(uri: string): string {
    for (const [path, file] of this.open) if (file.uri === uri) return path;
    return realPath(pathOf(uri));
  }
}

const versionOf = (path: string, text: string, previous: Document | undefined): Document =>
  previous?.text === text ? previous : new Document(path, text, previous);
