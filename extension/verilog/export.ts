import { Uri, window, workspace } from 'vscode';
import type { Subject } from '../../server/protocol.ts';
import { exists, folderOf } from '../files.ts';
import type { Server } from '../server.ts';
import { generateWithProgress } from './generate.ts';

async function holdsOtherText(uri: Uri, text: string): Promise<boolean> {
  return (await exists(uri)) && !Buffer.from(text).equals(await workspace.fs.readFile(uri));
}

async function mayOverwrite(names: readonly string[]): Promise<boolean> {
  if (names.length === 0) return true;
  const detail = 'What they hold now differs from the generated Verilog, and will be lost. Cancel writes nothing.';
  return (
    (await window.showWarningMessage(`Overwrite ${names.join(' and ')}?`, { modal: true, detail }, 'Overwrite')) !==
    undefined
  );
}

/** Writes the module, its test bench and its constraints into a folder that the user chooses. */
export async function exportVerilog(server: Server, subject: Subject): Promise<void> {
  const verilog = await generateWithProgress(server, subject, true);
  if (!verilog) return;
  const dialog = {
    title: `Export ${subject.name} to a folder`,
    openLabel: 'Export',
    canSelectFiles: false,
    canSelectFolders: true,
  };
  const [folder] = (await window.showOpenDialog({ ...dialog, defaultUri: folderOf(subject.uri) })) ?? [];
  if (!folder) return;

  const files = verilog.files.map((file) => ({ ...file, uri: Uri.joinPath(folder, file.name) }));
  const clashes = await Promise.all(files.map(({ uri, text }) => holdsOtherText(uri, text)));
  if (!(await mayOverwrite(files.filter((_, index) => clashes[index]).map(({ name }) => name)))) return;
  for (const { uri, text } of files) await workspace.fs.writeFile(uri, Buffer.from(text));
  const message = `Wrote ${files.map(({ name }) => name).join(', ')} to ${folder.fsPath}.`;
  window.showInformationMessage(message, 'Open').then((open) => open && window.showTextDocument(files[0].uri));
}
