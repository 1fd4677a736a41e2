// Keeps each open file tied to its description, and each description's diagnostics up to date.
import { EventEmitter, once } from 'node:events';
import type { Connection } from 'vscode-languageserver';
import { Analyst } from './analysis/analyst';
import type { Findings, Place } from './analysis/messages';
import type { Document } from './document';
import { Files, pathOf } from './files';
import { Project } from './project';
import { Publisher } from './publisher';
import { findRoots, isNamedAsRoot, membersOf } from './roots';
import type { Settings } from './settings';

/** The pause in typing after which the full reading starts. */
const PAUSE_MILLISECONDS = 150;

function firstDifference(a: string, b: string): number {
  let offset = 0;
  while (offset < a.length && a.charCodeAt(offset) === b.charCodeAt(offset)) offset++;
  return offset;
}

export class Workspace {
  readonly files = new Files();
  /** By the real path of each open file. */
  private readonly homes = new Map<string, Project>();
  private readonly withSyntaxErrors = new Set<string>();
  private readonly analyst = new Analyst();
  private readonly progress = new EventEmitter().setMaxListeners(0);
  private readonly publisher: Publisher;
  private reading: Project | undefined;
  private edited: Place | undefined;
  private pause: NodeJS.Timeout | undefined;

  constructor(
    connection: Connection,
    private settings: Settings,
  ) {
    this.publisher = new Publisher(connection, this.files);
  }

  get projects(): Project[] {
    return [...new Set(this.homes.values())];
  }

  configure(settings: Settings): void {
    if (JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    this.settings = settings;
    this.homes.clear();
    this.refresh();
  }

  /** With no open file of that address, the description is the one found for the file on disk. */
  find(uri: string): { document: Document; project: Project } | undefined {
    this.refresh();
    const document = this.files.get(pathOf(uri));
    return document && { document, project: this.homes.get(document.path) ?? this.projectFor(pathOf(uri), document) };
  }

  edit(uri: string, version: number, text: string): void {
    const before = this.files.get(pathOf(uri));
    const path = this.files.edit(uri, version, text);
    const { document } = this.files.open.get(path)!;
    if (before && before !== document) this.edited = { path, offset: firstDifference(before.text, document.text) };
    this.refresh();
    const hadErrors = this.withSyntaxErrors.delete(path);
    if (document.syntaxErrors.length > 0) this.withSyntaxErrors.add(path);
    if (hadErrors || document.syntaxErrors.length > 0 || this.homes.get(path)!.hasPassed('checks'))
      this.publish([path]);
  }

  close(uri: string): void {
    const path = this.files.close(uri);
    this.homes.delete(path);
    this.withSyntaxErrors.delete(path);
    this.refresh();
    this.publishSettled();
  }

  /** Takes in what has changed in the buffers and on disk. Looking for roots anew reads the folders nearby. */
  refresh(looksForRoots = false): void {
    let hasChanged = false;
    for (const project of this.projects) {
      if (!project.refresh()) continue;
      hasChanged = true;
      if (project === this.reading) this.analyst.cancel();
    }
    for (const [path, { uri, document }] of this.files.open) {
      const home = this.homes.get(path);
      if (home && (!looksForRoots || this.isSettledIn(home, document))) continue;
      const found = this.projectFor(pathOf(uri), document, home);
      // While its `include` is being retyped, a file stays with its description.
      const isOrphaned = home && home.members.size > 0 && !home.members.has(document) && found.members.size === 1;
      if (found === home || isOrphaned) continue;
      this.homes.set(path, found);
      hasChanged = true;
    }
    if (this.reading && !this.projects.includes(this.reading)) this.analyst.cancel();
    if (!hasChanged) return;
    // The automata of one description give way to the reading of another.
    if (this.reading?.hasPassed('checks')) this.analyst.cancel();
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.pause = undefined;
      this.readNext();
    }, PAUSE_MILLISECONDS);
  }

  async untilExpanded(project: Project): Promise<void> {
    while (!project.hasPassed('patterns') && this.projects.includes(project)) await once(this.progress, 'progress');
  }

  /** True if no search could find a better description for the document. */
  private isSettledIn({ members, sources: { roots } }: Project, document: Document): boolean {
    return members.has(document) && (roots === this.settings.roots || (roots.length === 1 && isNamedAsRoot(roots[0])));
  }

  /** The description of the settings; else one that is being edited already; else the nearest. */
  private projectFor(path: string, document: Document, former?: Project): Project {
    const { files, settings, projects } = this;
    const isConfigured = membersOf(files, settings).has(document);
    const isMarkdown = ({ sources }: Project): boolean => files.get(sources.roots[0])?.isForeign ?? false;
    const inUse = projects.find((other) => other !== former && other.members.has(document) && !isMarkdown(other));
    if (inUse && !isConfigured && (!former || this.isSettledIn(inUse, document))) return inUse;
    const { includeDirs } = settings;
    const start = former?.members.has(document) && former.sources.roots.length === 1 ? former.sources.roots[0] : path;
    const roots = isConfigured ? settings.roots : document.isForeign ? [path] : findRoots(files, start, includeDirs);
    const known = projects.find(({ sources }) => sources.roots.join('\n') === roots.join('\n'));
    const project = known ?? new Project(files, { roots, includeDirs });
    if (!known) project.refresh();
    return project;
  }

  private readNext(): void {
    this.progress.emit('progress');
    if (this.analyst.isBusy || this.pause) return;
    this.publishSettled();
    const project =
      [this.homes.get(this.edited?.path ?? ''), ...this.projects].find((one) => one && !one.hasPassed('checks')) ??
      this.projects.find((one) => !one.hasPassed('automata'));
    if (!project) return;
    const { members } = (this.reading = project);
    const buffers = new Map([...this.files.open].map(([path, { document }]) => [path, document.text]));
    this.analyst.start(
      {
        ...project.sources,
        buffers,
        edited: this.edited,
        disable: this.settings.disable,
        stateBudget: this.settings.stateBudget,
      },
      {
        found: (findings) => {
          // The disk may have changed since it was last looked at.
          this.refresh();
          if (project.members === members) this.accept(project, findings);
        },
        ended: (failure) => {
          this.reading = undefined;
          if (failure !== undefined && project.members === members) project.giveUp(failure);
          this.readNext();
        },
      },
    );
  }

  /** An early stage is published only where it brings news, since it lacks the warnings and would make them flicker. */
  private accept(project: Project, findings: Findings): void {
    const changed = project.record(findings);
    if (project.hasPassed('checks')) this.publishSettled();
    else this.publish(changed);
    this.progress.emit('progress');
  }

  /** For every file but those that only descriptions still to be read can speak of. */
  private publishSettled(): void {
    const pathsIn = (isRead: boolean): string[] =>
      this.projects
        .filter((project) => project.hasPassed('checks') === isRead)
        .flatMap(({ members, diagnostics }) => [...[...members.keys()].map(({ path }) => path), ...diagnostics.keys()]);
    const waiting = new Set(pathsIn(false));
    const others = [...this.publisher.paths, ...this.files.open.keys()].filter((path) => !waiting.has(path));
    this.publish([...new Set([...pathsIn(true), ...others])]);
  }

  private publish(paths: readonly string[]): void {
    for (const path of paths) {
      const found = this.projects.flatMap(({ diagnostics }) => diagnostics.get(path) ?? []);
      this.publisher.publish(path, [...found, ...(this.files.open.get(path)?.document.syntaxErrors ?? [])]);
    }
  }
}
