import type { AstNode } from 'langium';
import { TextEdit } from 'vscode-languageserver';
import { syntaxOf } from '../text/ranges.ts';

export const lineBreakOf = (node: AstNode): string => (syntaxOf(node).root.fullText.includes('\r\n') ? '\r\n' : '\n');

/** What precedes a character on its line, if that is all white space. */
function indentationAt(node: AstNode, offset: number): string | undefined {
  const text = syntaxOf(node).root.fullText;
  const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset);
  return before.trim() === '' ? before : undefined;
}

/** Adds a last statement to a block, laid out like those that it has. */
export function appendTo(block: AstNode, statements: readonly AstNode[], statement: string): TextEdit {
  const { end, range } = syntaxOf(block);
  const { line, character } = range.end;
  const outer = indentationAt(block, end - 1);
  if (outer === undefined) return TextEdit.insert({ line, character: character - 1 }, ` ${statement} `);
  const inner = (statements.length > 0 && indentationAt(block, syntaxOf(statements[0]).offset)) || `${outer}  `;
  return TextEdit.insert({ line, character: 0 }, inner + statement + lineBreakOf(block));
}

/** Adds a statement before another, laid out like it. */
export function insertBefore(next: AstNode, statement: string): TextEdit {
  const { offset, range } = syntaxOf(next);
  const indentation = indentationAt(next, offset);
  return TextEdit.insert(range.start, statement + (indentation === undefined ? '  ' : lineBreakOf(next) + indentation));
}
