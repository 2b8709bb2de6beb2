import { type Connection, Emitter, TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Files, normalUri } from './files.ts';
import { Snapshot } from './snapshot.ts';

/** Follows the open documents, and analyses each again when it or one of its imports changes. */
export class Workspace {
  readonly files: Files;
  private readonly documents = new TextDocuments(TextDocument);
  private readonly snapshots = new Map<string, Snapshot>();
  private readonly analysed = new Emitter<Snapshot>();
  private readonly onError: (error: unknown) => void;
  private timer: NodeJS.Timeout | undefined;
  readonly onAnalysed = this.analysed.event;
  readonly onClosed = this.documents.onDidClose;

  constructor(connection: Connection, onError: (error: unknown) => void) {
    this.files = new Files(this.documents);
    this.onError = onError;
    this.documents.onDidChangeContent(({ document }) => this.changed(document.uri));
    this.documents.onDidClose(({ document }) => this.changed(document.uri));
    connection.onDidChangeWatchedFiles(({ changes }) => {
      const open = new Set(this.documents.keys().map(normalUri));
      for (const { uri } of changes) if (!open.has(normalUri(uri))) this.changed(uri);
    });
    this.documents.listen(connection);
  }

  /** The analysis of the newest text; absent if the document is not open. */
  snapshot(uri: string): Snapshot | undefined {
    const [known, document] = [this.snapshots.get(uri), this.documents.get(uri)];
    if (known || !document) return known;
    const snapshot = new Snapshot(this.files, uri, document.getText(), document.version);
    this.snapshots.set(uri, snapshot);
    this.analysed.fire(snapshot);
    return snapshot;
  }

  /** Ends all work on the snapshots. */
  retireAll(): void {
    clearTimeout(this.timer);
    for (const snapshot of this.snapshots.values()) snapshot.retire();
    this.snapshots.clear();
  }

  /** The wait lets edits that have already arrived join this one. */
  analyseSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const uri of this.documents.keys()) {
        try {
          this.snapshot(uri);
        } catch (error) {
          this.onError(error);
        }
      }
    });
  }

  private changed(uri: string): void {
    const normal = normalUri(uri);
    for (const snapshot of this.snapshots.values()) {
      if (snapshot.uri !== uri && !snapshot.dependencies.has(normal)) continue;
      this.snapshots.delete(snapshot.uri);
      snapshot.retire();
    }
    this.analyseSoon();
  }
}
