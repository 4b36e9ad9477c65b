import { MarkupKind, type ClientCapabilities } from "vscode-languageserver/node";

/** What the client can do, of the things that change our answers. */
export interface Abilities {
  versionedEdits: boolean;
  createFiles: boolean;
  annotations: boolean;
  snippetEdits: boolean;
  applyEdit: boolean;
  lazyActions: boolean;
  disabledActions: boolean;
  snippetCompletions: boolean;
  markdown: boolean;
  configuration: boolean;
  watchConfiguration: boolean;
  watchFiles: boolean;
  workspaceFolders: boolean;
  status: boolean;
}

export function abilitiesOf({ workspace, textDocument, experimental }: ClientCapabilities): Abilities {
  const edit = workspace?.workspaceEdit;
  const action = textDocument?.codeAction;
  const item = textDocument?.completion?.completionItem;
  const versionedEdits = edit?.documentChanges === true;
  return {
    versionedEdits,
    createFiles: versionedEdits && edit.resourceOperations?.includes("create") === true,
    annotations: versionedEdits && edit.changeAnnotationSupport !== undefined,
    snippetEdits: versionedEdits && edit.snippetEditSupport === true,
    applyEdit: workspace?.applyEdit === true,
    lazyActions: action?.dataSupport === true && action.resolveSupport?.properties.includes("edit") === true,
    disabledActions: action?.disabledSupport === true,
    snippetCompletions: item?.snippetSupport === true,
    markdown: item?.documentationFormat?.includes(MarkupKind.Markdown) ?? true,
    configuration: workspace?.configuration === true,
    watchConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration === true,
    watchFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    workspaceFolders: workspace?.workspaceFolders === true,
    status: experimental?.genericizeStatus === true,
  };
}
