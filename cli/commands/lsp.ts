import { createConnection } from 'vscode-languageserver/node';
import { startServer } from '../../server/start-server.ts';

export function lsp(): void {
  startServer(createConnection(process.stdin, process.stdout));
}
