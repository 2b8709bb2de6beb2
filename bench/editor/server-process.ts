import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import {
  createMessageConnection,
  type MessageConnection,
  type PublishDiagnosticsParams,
  type TextEdit,
} from 'vscode-languageserver/node';
import type { Settings } from '../../server/protocol.ts';

const SERVER = fileURLToPath(new URL('../../dist/server.js', import.meta.url));

/** Answers each message from the parent with the memory in use after a collection. */
const PROBE = `data:text/javascript,process.on('message', () => { gc(); gc(); process.send(process.memoryUsage()); })`;

/** The built server in a process of its own, as an editor runs it. */
export class ServerProcess {
  readonly connection: MessageConnection;
  private readonly child: ChildProcessWithoutNullStreams;
  private version = 0;
  private onDiagnostics: (params: PublishDiagnosticsParams) => void = () => {};

  constructor(settings: Partial<Settings>) {
    const args = ['--expose-gc', '--import', PROBE, SERVER, '--stdio'];
    this.child = spawn(process.execPath, args, {
      stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
    }) as ChildProcessWithoutNullStreams;
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', (params) => this.onDiagnostics(params));
    this.connection.listen();
    const initializationOptions = { views: true, ...settings };
    void this.connection.sendRequest('initialize', { processId: null, capabilities: {}, initializationOptions });
    void this.connection.sendNotification('initialized', {});
  }

  /** Resolves once the diagnostics have come. */
  open(uri: string, text: string): Promise<void> {
    return this.diagnosed('didOpen', { uri, languageId: 'takt', text }, {});
  }

  /** Resolves once the diagnostics have come. */
  edit(uri: string, { range, newText }: TextEdit): Promise<void> {
    return this.diagnosed('didChange', { uri }, { contentChanges: [{ range, text: newText }] });
  }

  async memory(): Promise<NodeJS.MemoryUsage> {
    this.child.send('measure');
    return (await once(this.child, 'message'))[0];
  }

  stop(): void {
    this.connection.dispose();
    this.child.kill();
  }

  private diagnosed(method: string, document: object, rest: object): Promise<void> {
    const version = ++this.version;
    void this.connection.sendNotification(`textDocument/${method}`, {
      textDocument: { ...document, version },
      ...rest,
    });
    return new Promise((resolve, reject) => {
      this.onDiagnostics = ({ version: answered, diagnostics }) => {
        if (answered !== version) return;
        if (diagnostics.some(({ code }) => code === 'bound')) resolve();
        else reject(new Error(`The kernel has no bound: ${diagnostics[0]?.message}`));
      };
    });
  }
}
