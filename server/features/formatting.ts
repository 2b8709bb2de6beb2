import { type FormattingOptions, type Range, TextEdit } from 'vscode-languageserver';
import { format } from '../formatting/format.ts';
import { touches } from '../text/ranges.ts';
import type { Snapshot } from '../workspace/snapshot.ts';

export function formatting({ source, document }: Snapshot, options: FormattingOptions, within?: Range): TextEdit[] {
  return format(source, options)
    .map(({ start, end, text }) =>
      TextEdit.replace({ start: document.positionAt(start), end: document.positionAt(end) }, text),
    )
    .filter(({ range }) => !within || touches(within, range));
}
