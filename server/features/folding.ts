import { type FoldingRange, FoldingRangeKind } from 'vscode-languageserver';
import { opensLine } from '../../language/syntax/statement-starts.ts';
import { matchBrackets } from '../text/brackets.ts';
import { commentsBefore } from '../text/gaps.ts';
import type { Snapshot } from '../workspace/snapshot.ts';

function bracketFolds({ source: { tokens } }: Snapshot): FoldingRange[] {
  const lineOf = (index: number): number => (tokens[index].startLine as number) - 1;
  return [...matchBrackets(tokens)]
    .filter(([opener, closer]) => opener < closer)
    .map(([opener, closer]) => ({
      startLine: lineOf(opener),
      endLine: lineOf(closer) - Number(opensLine(tokens, closer)),
    }));
}

/** Comments on lines of their own that follow each other fold as one. */
function commentFolds({ source, document }: Snapshot): FoldingRange[] {
  const folds: FoldingRange[] = [];
  for (let index = 0; index <= source.tokens.length; index++) {
    let run: FoldingRange | undefined;
    for (const { offset, text } of commentsBefore(source, index)) {
      const [startLine, endLine] = [offset, offset + text.length].map((at) => document.positionAt(at).line);
      if (startLine + 1 === source.tokens[index - 1]?.endLine && endLine === startLine) continue;
      if (run && startLine <= run.endLine + 1) run.endLine = endLine;
      else {
        run = { startLine, endLine, kind: FoldingRangeKind.Comment };
        folds.push(run);
      }
    }
  }
  return folds;
}

/** Found from the tokens, so that folds hold while a statement is half typed. */
export function foldingRanges(snapshot: Snapshot): FoldingRange[] {
  return [...bracketFolds(snapshot), ...commentFolds(snapshot)]
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine || b.endLine - a.endLine)
    .filter((fold, index, folds) => fold.startLine !== folds[index - 1]?.startLine);
}
