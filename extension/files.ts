import { Uri, workspace } from 'vscode';

export const exists = (uri: Uri): Thenable<boolean> =>
  workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );

/** Where a dialog about this document starts: beside it, or in the workspace if it was never saved. */
export function folderOf(document: string): Uri | undefined {
  const uri = Uri.parse(document);
  return uri.scheme === 'untitled' ? workspace.workspaceFolders?.[0]?.uri : Uri.joinPath(uri, '..');
}

/** The text of a document that is open. */
export const textOf = (uri: string): string | undefined =>
  workspace.textDocuments.find((document) => document.uri.toString() === uri)?.getText();
