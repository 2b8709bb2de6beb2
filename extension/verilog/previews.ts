import {
  Disposable,
  EventEmitter,
  Location,
  languages,
  type Position,
  Range,
  TabInputText,
  type TextEditor,
  TextEditorRevealType,
  ThemeColor,
  Uri,
  ViewColumn,
  window,
  workspace,
} from 'vscode';
import type { Subject, VerilogLink } from '../../server/protocol.ts';
import { Marks } from '../marks.ts';
import { editorsOf, toRange } from '../ranges.ts';
import type { Server } from '../server.ts';
import { generateWithProgress } from './generate.ts';
import { PREVIEW, Preview, previewUri } from './preview.ts';

const NOTICE_MS = 4000;
const CLOSED = '// This preview has ended. Run "Takt: Preview Verilog" again.\n';

const linesOf = ({ firstLine, lastLine }: VerilogLink): Range =>
  new Range(firstLine, 0, lastLine, Number.MAX_SAFE_INTEGER);

/** The read-only Verilog documents, and the ways between an equation and its logic. */
export class Previews implements Disposable {
  private readonly previews = new Map<string, Preview>();
  private readonly changed = new EventEmitter<Uri>();
  private readonly marks = new Marks({
    isWholeLine: true,
    backgroundColor: new ThemeColor('editor.wordHighlightBackground'),
    outline: '1px dotted',
    outlineColor: new ThemeColor('contrastActiveBorder'),
  });
  private readonly server: Server;
  private readonly resources: Disposable;

  constructor(server: Server) {
    this.server = server;

    this.resources = Disposable.from(
      this.marks,
      workspace.registerTextDocumentContentProvider(PREVIEW, {
        onDidChange: this.changed.event,
        provideTextDocumentContent: (uri) => this.previews.get(uri.toString())?.text ?? CLOSED,
      }),
      languages.registerDefinitionProvider(
        { scheme: PREVIEW },
        { provideDefinition: ({ uri }, position) => this.counterparts(uri.toString(), position) },
      ),

      server.onAnalysed(({ uri }) => this.follow(uri)),
      window.onDidChangeTextEditorSelection(({ textEditor }) => this.highlight(textEditor)),
      window.tabGroups.onDidChangeTabs(({ closed }) => {
        for (const { input } of closed) if (input instanceof TabInputText) this.dropIfClosed(input.uri.toString());
      }),
    );
  }

  /** The kernel that a document previews, if it is a preview. */
  subjectOf(uri?: Uri): Subject | undefined {
    return this.previews.get(String(uri))?.subject;
  }

  async show(subject: Subject): Promise<void> {
    const verilog = await generateWithProgress(this.server, subject, false);
    if (!verilog) return;
    const uri = previewUri(subject);
    this.previews.get(uri.toString())?.dispose();
    this.previews.set(uri.toString(), new Preview(this.server, subject, verilog));
    this.changed.fire(uri);
    const document = await languages.setTextDocumentLanguage(await workspace.openTextDocument(uri), PREVIEW);
    const viewColumn = editorsOf(uri.toString())[0]?.viewColumn ?? ViewColumn.Beside;
    await window.showTextDocument(document, { viewColumn, preserveFocus: true, preview: false });
  }

  /** Moves the focus from an equation to its logic, or back. `showPreview` is called if the logic is not at hand. */
  async jump(showPreview: () => Thenable<unknown>): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor) return;
    const find = (): Location | undefined =>
      this.counterparts(editor.document.uri.toString(), editor.selection.active)[0];
    if (!find() && editor.document.uri.scheme !== PREVIEW) await showPreview();
    const target = find();
    if (!target) {
      window.setStatusBarMessage('Takt: no equation or logic belongs to this place.', NOTICE_MS);
      return;
    }
    const viewColumn = editorsOf(target.uri.toString())[0]?.viewColumn ?? ViewColumn.Beside;
    await window.showTextDocument(target.uri, {
      viewColumn,
      selection: new Range(target.range.start, target.range.start),
    });
  }

  dispose(): void {
    for (const preview of this.previews.values()) preview.dispose();
    this.resources.dispose();
  }

  private follow(source: string): void {
    for (const [uri, preview] of this.previews) {
      if (preview.subject.uri === source) preview.follow(() => this.changed.fire(Uri.parse(uri)));
    }
  }

  private dropIfClosed(uri: string): void {
    const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
    if (tabs.some(({ input }) => input instanceof TabInputText && input.uri.toString() === uri)) return;
    this.previews.get(uri)?.dispose();
    this.previews.delete(uri);
  }

  /** The equations behind a line of a preview, or the logic of the equation at a place in the source. */
  private counterparts(document: string, position: Position): Location[] {
    const equations = this.previews.get(document)?.links.filter((link) => linesOf(link).contains(position));
    if (equations) {
      const distinct = new Map(equations.map(({ source }) => [JSON.stringify(source), source]));
      return [...distinct.values()].map((source) => new Location(Uri.parse(source.file), toRange(source)));
    }
    return [...this.previews].flatMap(([uri, { links }]) =>
      links
        .filter(({ source }) => source.file === document && toRange(source).contains(position))
        .map((link) => new Location(Uri.parse(uri), linesOf(link))),
    );
  }

  /** The cursor on either side lights up the other, and scrolls to it. */
  private highlight(editor: TextEditor): void {
    if (editor !== window.activeTextEditor || this.previews.size === 0) return;
    const found = this.counterparts(editor.document.uri.toString(), editor.selection.active);
    this.marks.clear();
    for (const uri of new Set(found.map((location) => location.uri.toString()))) {
      const here = found.filter((location) => location.uri.toString() === uri);
      this.marks.set(uri, here);
      for (const other of editorsOf(uri))
        other.revealRange(here[0].range, TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }
}
