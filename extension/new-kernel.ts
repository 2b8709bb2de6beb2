import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ExtensionContext, window, workspace } from 'vscode';
import { LANGUAGE } from './server.ts';

/** The first sentence of the comment that an example opens with. */
function summaryOf(text: string): string {
  const comment = (/^(\/\/.*\r?\n)+/.exec(text)?.[0] ?? '').replace(/\s*\/\/\s*/g, ' ').trim();
  return /^.*?\.(?=\s|$)/.exec(comment)?.[0] ?? comment;
}

/** Opens a copy of an example as an unsaved file. */
export async function newKernel(context: ExtensionContext): Promise<void> {
  const folder = context.asAbsolutePath('examples');
  const examples = readdirSync(folder)
    .filter((file) => file.endsWith('.takt'))
    .map((file) => {
      const content = readFileSync(join(folder, file), 'utf8');
      return { label: file.replace(/\.takt$/, ''), detail: summaryOf(content), content };
    });
  const example = await window.showQuickPick(examples, { placeHolder: 'Choose an example', matchOnDetail: true });
  if (!example) return;
  const document = await workspace.openTextDocument({ language: LANGUAGE, content: example.content });
  await window.showTextDocument(document);
}
