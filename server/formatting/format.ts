import type { FormattingOptions } from 'vscode-languageserver';
import type { SourceFile } from '../../language/syntax/parse.ts';
import { kindOf } from '../../language/syntax/tokens.ts';
import { closes, matchBrackets, opens } from '../text/brackets.ts';
import { type Comment, commentsBefore, gapBefore } from '../text/gaps.ts';
import { Spacing } from './spacing.ts';

/** New text for the characters from `start` up to `end`. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const breaksIn = (text: string): number => text.match(/\r\n?|\n/g)?.length ?? 0;
const columnAfter = (column: number, text: string): number => {
  const lineStart = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
  return (lineStart > 0 ? 0 : column) + text.length - lineStart;
};

/** Walks the tokens once, and rewrites only the white space between them. */
class Layout {
  private readonly source: SourceFile;
  private readonly spacing: Spacing;
  private readonly partners: Map<number, number>;
  private readonly indentUnit: string;
  private readonly newline: string;
  /** For each open bracket, the level of the line that opened it. */
  private readonly open: { kind: string; level: number }[] = [];
  private level = 0;
  private column = 0;

  constructor(source: SourceFile, { tabSize, insertSpaces }: FormattingOptions) {
    this.source = source;
    this.spacing = new Spacing(source);
    this.partners = matchBrackets(source.tokens);
    this.indentUnit = insertSpaces ? ' '.repeat(tabSize) : '\t';
    this.newline = /\r\n/.test(source.text) ? '\r\n' : '\n';
  }

  splices(): Splice[] {
    const { tokens, text } = this.source;
    const splices: Splice[] = [];
    for (let index = 0; index <= tokens.length; index++) {
      const { start, end } = gapBefore(this.source, index);
      const gap = this.gap(index, start, end);
      if (gap !== text.slice(start, end)) splices.push({ start, end, text: gap });
      this.pass(index, gap);
    }
    return splices;
  }

  private pass(index: number, gap: string): void {
    const token = this.source.tokens[index];
    this.column = columnAfter(this.column, gap) + (token?.image.length ?? 0);
    if (closes(token)) this.level = this.open.pop()?.level ?? 0;
    if (!opens(token)) return;
    this.open.push({ kind: token.image, level: token.image === '{' ? this.open.length : this.level });
  }

  /** The levels of a comment before the token, and of the token, if each begins a line. */
  private levelsAt(index: number): [comment: number, token: number] {
    const token = this.source.tokens[index];
    const around = this.open.at(-1);
    const inside = around ? around.level + 1 : 0;
    if (closes(token)) return [inside, inside - 1];
    const begins = !token || this.spacing.startsStatement(index) || token.image === '{' || token.image === ';';
    const level = begins || (around && around.kind !== '{') ? inside : inside + 1;
    return [level, level];
  }

  /** A block that spans lines has its braces at the ends of lines. */
  private isTallBrace(index: number, brace: string): boolean {
    const { tokens } = this.source;
    return (
      kindOf(tokens[index]) === brace && tokens[this.partners.get(index) ?? index].startLine !== tokens[index].startLine
    );
  }

  private gap(index: number, start: number, end: number): string {
    const { text, tokens } = this.source;
    const [commentLevel, tokenLevel] = this.levelsAt(index);
    const [atEnd, afterBrace] = [index === tokens.length, kindOf(tokens[index - 1]) === '{'];
    let [gap, from] = ['', start];
    const lineBreak = (breaks: number, level: number): string => {
      this.level = level;
      const most = gap === '' && index === 0 ? 0 : gap === '' && afterBrace ? 1 : 2;
      return this.newline.repeat(Math.min(breaks, most)) + this.indentUnit.repeat(level);
    };
    for (const comment of commentsBefore(this.source, index)) {
      const breaks = breaksIn(text.slice(from, comment.offset));
      const beginsLine = breaks > 0 || (index === 0 && gap === '');
      gap += beginsLine ? lineBreak(breaks, commentLevel) : this.padding(comment, from, gap);
      gap += comment.text.trimEnd();
      from = comment.offset + comment.text.length;
    }
    const breaks = breaksIn(text.slice(from, end));
    const opensTallBlock = this.isTallBrace(index - 1, '{') && breaksIn(gap) === 0;
    if (atEnd || this.isTallBrace(index, '}')) return gap + lineBreak(1, tokenLevel);
    if (breaks > 0 || opensTallBlock) return gap + lineBreak(Math.max(1, breaks), tokenLevel);
    if (gap !== '') return `${gap} `;
    return index === 0 ? '' : this.spacing.before(index);
  }

  /** A comment that was set off from its code stays in its column, so that a run of them stays aligned. */
  private padding({ offset }: Comment, from: number, gap: string): string {
    const column = offset - this.source.text.lastIndexOf('\n', offset) - 1;
    return ' '.repeat(offset - from < 2 ? 1 : Math.max(1, column - columnAfter(this.column, gap)));
  }
}

/** Sets indentation and spaces, and keeps comments and the author's line breaks. Broken text is left alone. */
export function format(source: SourceFile, options: FormattingOptions): Splice[] {
  return source.faults.length > 0 ? [] : new Layout(source, options).splices();
}
