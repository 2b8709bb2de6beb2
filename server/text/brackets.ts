import { kindOf } from '../../language/syntax/tokens.ts';
import type { Token } from './gaps.ts';

const OPENER_OF: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };

export const opens = (token: Token | undefined): boolean => ['(', '[', '{'].includes(kindOf(token));
export const closes = (token: Token | undefined): boolean => [')', ']', '}'].includes(kindOf(token));

/** For each bracket, the index of its partner. A brace also ends the brackets left open inside it. */
export function matchBrackets(tokens: readonly Token[]): Map<number, number> {
  const partners = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach((token, index) => {
    if (opens(token)) open.push(index);
    if (!closes(token)) return;
    const innermost = (): string => kindOf(tokens[open[open.length - 1]]);
    while (token.image === '}' && open.length > 0 && innermost() !== '{') open.pop();
    if (innermost() !== OPENER_OF[token.image]) return;
    const opener = open.pop() as number;
    partners.set(opener, index).set(index, opener);
  });
  return partners;
}
