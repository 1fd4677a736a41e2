import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  TextDocumentSyncKind,
  TextDocuments,
  createConnection,
  type ServerCapabilities,
} from 'vscode-languageserver/node';
import { pathOf } from './files';
import { answerRequests } from './requests';
import { withSettings, type Settings } from './settings';
import { Workspace } from './workspace';

/** Few editors watch files for a server, so it looks for itself. */
const POLL_MILLISECONDS = 1000;
const POLLS_TO_A_SEARCH = 3;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['(', '"', ':', '<', ','] },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
};

/** Serves on standard input and output until the editor ends the session. */
export function serve(flags: Settings, version: string | undefined): void {
  const connection = createConnection(process.stdin, process.stdout);
  connection.onInitialize(({ capabilities, initializationOptions, rootUri, workspaceFolders }) => {
    const folderUri = workspaceFolders?.[0]?.uri ?? rootUri;
    const folder = folderUri ? pathOf(folderUri) : process.cwd();
    const initial = withSettings(flags, initializationOptions, folder);
    const workspace = new Workspace(connection, initial);

    const buffers = new TextDocuments(TextDocument);
    buffers.onDidChangeContent(({ document }) => workspace.edit(document.uri, document.version, document.getText()));
    buffers.onDidClose(({ document }) => workspace.close(document.uri));
    buffers.onDidSave(() => workspace.refresh(true));
    buffers.listen(connection);
    connection.onDidChangeWatchedFiles(() => workspace.refresh(true));
    connection.onDidChangeConfiguration(({ settings }) => workspace.configure(withSettings(initial, settings, folder)));
    let polls = 0;
    setInterval(() => workspace.refresh(++polls % POLLS_TO_A_SEARCH === 0), POLL_MILLISECONDS).unref();

    answerRequests(connection, workspace, capabilities ?? {});
    return { capabilities: CAPABILITIES, serverInfo: { name: 'machgen', version } };
  });
  connection.listen();
}
