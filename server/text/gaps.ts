import type { SourceFile } from '../../language/syntax/parse.ts';

export type Token = SourceFile['tokens'][number];

export interface Comment {
  readonly offset: number;
  readonly text: string;
}

const COMMENT = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g;

export const endOf = (token: Token): number => token.startOffset + token.image.length;

/** The white space and comments before a token, or after the last one if `index` is past it. */
export function gapBefore({ text, tokens }: SourceFile, index: number): { start: number; end: number } {
  const first = text.startsWith('\ufeff') ? 1 : 0;
  return { start: index > 0 ? endOf(tokens[index - 1]) : first, end: tokens[index]?.startOffset ?? text.length };
}

export function commentsBefore(source: SourceFile, index: number): Comment[] {
  const { start, end } = gapBefore(source, index);
  if (end - start < 2) return [];
  return Array.from(source.text.slice(start, end).matchAll(COMMENT), (match) => ({
    offset: start + match.index,
    text: match[0],
  }));
}

/** How many tokens start before the offset. */
export function tokensBefore({ tokens }: SourceFile, offset: number): number {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle].startOffset < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function isInComment(source: SourceFile, offset: number): boolean {
  return commentsBefore(source, tokensBefore(source, offset)).some(
    (comment) =>
      offset > comment.offset && offset < comment.offset + comment.text.length + Number(comment.text[1] === '/'),
  );
}
