// The answers to an editor's questions. All but a pattern's expansions come from the index, at once.
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import {
  MarkupKind,
  Range,
  type ClientCapabilities,
  type Connection,
  type Location,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import type { Document } from './document';
import { complete } from './features/completion';
import { describe, describeExpansions, describeReservation, render, type Paragraph } from './features/hover';
import { definitionsOf, rangeOf, referencesTo } from './features/navigation';
import { flattened, outlineOf, searchSymbols } from './features/outline';
import { isPattern, type Form } from './index/form';
import type { Names, Site } from './index/names';
import type { Project } from './project';
import { findInclude } from './roots';
import type { Workspace } from './workspace';

/** How long a hover waits for new expansions where it has older ones. */
const PATIENCE_MILLISECONDS = 700;

interface Cursor {
  readonly document: Document;
  readonly project: Project;
  readonly offset: number;
  readonly names: Names;
  readonly site: Site | undefined;
  /** Where the document's includes are looked for. */
  readonly folders: readonly string[];
}

export function answerRequests(connection: Connection, workspace: Workspace, client: ClientCapabilities): void {
  const { files } = workspace;
  const locationOf = (site: Site): Location => ({ uri: files.uriOf(site.document.path), range: rangeOf(site) });

  function cursorAt({ textDocument, position }: TextDocumentPositionParams): Cursor | undefined {
    const found = workspace.find(textDocument.uri);
    if (!found) return undefined;
    const { document, project } = found;
    const [offset, names] = [document.offsetAt(position), project.namesFor(document)];
    const folders = project.members.get(document) ?? [dirname(document.path)];
    return { document, project, offset, names, folders, site: names.siteAt(document, offset) };
  }

  function includedAt({ site, folders }: Cursor): Document | undefined {
    const path = site?.mention.kinds[0] === 'file' ? findInclude(files, site.mention.name, folders) : undefined;
    return path === undefined ? undefined : files.get(path);
  }

  async function expansionsOf({ project, document }: Cursor, form: Form): Promise<Paragraph[]> {
    const expanded = workspace.untilExpanded(project);
    await (project.expansionsOf(document, form) ? Promise.race([expanded, delay(PATIENCE_MILLISECONDS)]) : expanded);
    const expansions = project.expansionsOf(document, form);
    if (!expansions) return [];
    return [
      ...describeExpansions(expansions),
      ...(project.hasPassed('patterns') ? [] : [{ prose: 'As of the last reading.' }]),
    ];
  }

  /** Between the names of a pattern or a reservation, the form as a whole is meant. */
  async function hoverAt(cursor: Cursor): Promise<Paragraph[]> {
    const { document, offset, names, site } = cursor;
    const included = includedAt(cursor);
    if (included) return [{ code: included.path }];
    const placed = document.formAt(offset);
    if (!placed || offset >= placed.start + placed.form.length) return [];
    const { form } = placed;
    const title = form.mentions.find(({ kinds }) => kinds[0] === 'pattern');
    const isOnTitle = offset <= placed.start + (title?.end ?? form.directive.length + 1);
    const own = site && site.mention !== title ? describe(site, names) : [];
    if (isPattern(form) && (isOnTitle || own.length === 0)) {
      const expansions = await expansionsOf(cursor, form);
      return expansions.length > 0 ? expansions : own;
    }
    return own.length === 0 && form.directive.endsWith('_reservation') ? describeReservation(form, names) : own;
  }

  connection.onDefinition((place) => {
    const cursor = cursorAt(place);
    const included = cursor && includedAt(cursor);
    if (included) return [{ uri: files.uriOf(included.path), range: Range.create(0, 0, 0, 0) }];
    return cursor?.site ? definitionsOf(cursor.site, cursor.names).map(locationOf) : [];
  });

  connection.onReferences((place) => {
    const { site, names } = cursorAt(place) ?? {};
    return site && names ? referencesTo(site, names, place.context?.includeDeclaration).map(locationOf) : [];
  });

  connection.onHover(async (place) => {
    const cursor = cursorAt(place);
    const paragraphs = cursor ? await hoverAt(cursor) : [];
    if (paragraphs.length === 0) return null;
    const asMarkdown = client.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? true;
    const kind = asMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText;
    return { contents: { kind, value: render(paragraphs, asMarkdown) }, range: cursor?.site && rangeOf(cursor.site) };
  });

  connection.onCompletion((place) => {
    const cursor = cursorAt(place);
    return cursor ? complete(cursor.document, cursor.offset, cursor.names, cursor.folders) : [];
  });

  connection.onDocumentSymbol(({ textDocument: { uri } }) => {
    const document = workspace.find(uri)?.document;
    const symbols = document ? outlineOf(document) : [];
    return client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : flattened(symbols, uri);
  });

  connection.onWorkspaceSymbol(({ query }) => {
    workspace.refresh();
    const documents = new Set(workspace.projects.flatMap(({ members }) => [...members.keys()]));
    const symbols = [...documents].flatMap((document) => flattened(outlineOf(document), files.uriOf(document.path)));
    return searchSymbols(symbols, query);
  });
}
