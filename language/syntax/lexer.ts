import type { IToken } from 'chevrotain';
import type { LangiumCoreServices, Lexer, LexerResult } from 'langium';
import { TaktTerminals } from '../generated/ast.ts';
import { FOREIGN, isSoftKeyword, kindOf, type TokenTypes, tokenTypesOf } from './tokens.ts';

/** Signs as papers print them, each as long as the sign that it stands for. */
const PASTED: Readonly<Record<string, string>> = {
  '−': '-',
  '–': '-',
  '‐': '-',
  '‑': '-',
  '×': '*',
  '·': '*',
  '⋅': '*',
  '∙': '*',
  '∗': '*',
  '÷': '/',
  '∕': '/',
  '⩽': '≤',
  '⩾': '≥',
};

const sticky = ({ source, flags }: RegExp): RegExp => new RegExp(source, `${flags}y`);

/** Tried in this order. A kind of `undefined` marks a keyword or sign, which is its own kind. */
const PATTERNS: readonly (readonly [kind: string | undefined, pattern: RegExp])[] = [
  ['WS', /[\s\u200b-\u200f\u2060-\u2062\u00ad]+/y],
  [undefined, /[()[\]{},;:?]/y],
  ['ID', sticky(TaktTerminals.ID)],
  [FOREIGN, /\d+\.(?![.\d])|\.\d+/y],
  // A minus pasted into an exponent, as in 1e−3, belongs to the number.
  ['NUMBER', /\d+(\.\d+)?[eE][−–]\d+/y],
  ['NUMBER', sticky(TaktTerminals.NUMBER)],
  ['SL_COMMENT', sticky(TaktTerminals.SL_COMMENT)],
  ['ML_COMMENT', sticky(TaktTerminals.ML_COMMENT)],
  [FOREIGN, /\/\*[\s\S]*|[%#][^\r\n{}]*|\*\*|[-+*/~]=|&&|\|\||\.[*/^]|\.\.\.|=>|=</y],
  [undefined, /\.\.<?|<<|>>|[<>=!]=|[-+*/^&|~<>=≤≥≠]/y],
  ['SUPERSCRIPT', sticky(TaktTerminals.SUPERSCRIPT)],
  ['STRING', sticky(TaktTerminals.STRING)],
  [FOREIGN, /["'“‘][^"'”’\r\n]*["'”’]?|[\s\S]/uy],
];

/** These keywords count only before a bracket, so `int` and `sum` stay good names. */
const CALLED = new Set(['fixed', 'int', 'uint', 'lns', 'sum']);
const BEFORE_A_KEYWORD = new Set(['round', 'overflow', 'require']);

/** Whether a text has more tokens than this, judged roughly but many times faster than by reading them. */
export function hasMoreTokens(text: string, most: number): boolean {
  if (text.length <= most) return false;
  const token = /\/\/[^\r\n]*|\/\*[\s\S]*?(?:\*\/|$)|\d+\.\d+|[\p{L}\p{M}\d_]+|\S/gu;
  for (let count = 0; count <= most; count++) if (!token.test(text)) return false;
  return true;
}

/** Reads any text to its end: what it does not know becomes a `FOREIGN` token. */
export class TaktLexer implements Lexer {
  readonly definition: TokenTypes;

  constructor(services: LangiumCoreServices) {
    this.definition = tokenTypesOf(services.Grammar);
  }

  tokenize(text: string): LexerResult {
    const [tokens, hidden]: IToken[][] = [[], []];
    // A byte-order mark is no column of the first line.
    let [offset, line, lineStart] = text.startsWith('\ufeff') ? [1, 1, 1] : [0, 1, 0];
    while (offset < text.length) {
      const [kind, image] = this.match(text, offset);
      const [startOffset, startLine, startColumn] = [offset, line, offset - lineStart + 1];
      for (const end = offset + image.length; offset < end; offset++) {
        const code = text.charCodeAt(offset);
        if (code === 10 || (code === 13 && text.charCodeAt(offset + 1) !== 10))
          [line, lineStart] = [line + 1, offset + 1];
      }
      if (kind === 'WS') continue;
      const tokenType = this.definition[kind];
      (kind.endsWith('_COMMENT') ? hidden : tokens).push({
        image,
        startOffset,
        endOffset: offset - 1,
        startLine,
        endLine: line,
        startColumn,
        endColumn: offset - lineStart,
        tokenType,
        tokenTypeIdx: tokenType.tokenTypeIdx as number,
      });
    }
    this.demoteNames(tokens);
    return { tokens, hidden, errors: [] };
  }

  private match(text: string, offset: number): [kind: string, image: string] {
    const pasted = text.charCodeAt(offset) > 127 && PASTED[text[offset]];
    if (pasted) return [pasted, pasted];
    for (let index = 0; ; index++) {
      const [kind, pattern] = PATTERNS[index];
      pattern.lastIndex = offset;
      if (!pattern.test(text)) continue;
      const image = text.slice(offset, pattern.lastIndex);
      const isKeyword = kind === 'ID' && this.definition[image]?.PATTERN === image;
      return [isKeyword ? image : (kind ?? image), image];
    }
  }

  /** Makes a plain name of each soft keyword that its neighbours show to be one, as in `rate[n]` or `count = 1`. */
  private demoteNames(tokens: readonly IToken[]): void {
    const { ID } = this.definition;
    tokens.forEach((token, index) => {
      if (!isSoftKeyword(token) || BEFORE_A_KEYWORD.has(kindOf(tokens[index - 1]))) return;
      const next = kindOf(tokens[index + 1]);
      if (CALLED.has(token.image) ? next === '(' : next !== '=' && next !== '[') return;
      token.tokenType = ID;
      token.tokenTypeIdx = ID.tokenTypeIdx as number;
    });
  }
}
