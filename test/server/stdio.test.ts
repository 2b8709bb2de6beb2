import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { createMessageConnection } from 'vscode-languageserver/node';
import { CLI, USERS_NODE } from '../support/takt.ts';
import { eventually } from './editor.ts';
import { WAVE } from './kernels.ts';

test('takt lsp --stdio serves an editor that offers nothing, and exits when told', async () => {
  const server = spawn(USERS_NODE, [CLI, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification('initialized', {});
  const textDocument = { uri: 'file:///not/saved.takt', languageId: 'takt', version: 0, text: WAVE };
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  await eventually(async () => {
    const [lens] = await connection.sendRequest('textDocument/codeLens', { textDocument });
    expect(lens.command.title).toBe('period 2 · proven · 50 MS/s');
  });
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  expect(await once(server, 'exit')).toEqual([0, null]);
});
