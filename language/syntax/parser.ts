import type { DSLMethodOpts, IToken, TokenType } from 'chevrotain';
import {
  type AstNode,
  type GrammarAST,
  type LangiumCoreServices,
  LangiumParser,
  type LexerResult,
  type ParseResult,
  type ParserOptions,
} from 'langium';
import { LIMITS } from '../limits.ts';
import { LinearCstBuilder } from './cst-builder.ts';
import { opensLine, resumeAfter, startsBlock, startsEquation, startsKeywordStatement } from './statement-starts.ts';
import { kindOf } from './tokens.ts';

/** A place where the parser could not go on. Numbers are indices of tokens. */
export interface Stumble {
  readonly kind: 'unexpected' | 'unclosed' | 'too-deep' | 'too-long';
  /** In words, such as "a name". */
  readonly expected: string;
  /** The block that holds the statement. */
  readonly block: AstNode;
  readonly first: number;
  readonly failed: number;
  /** The tokens from `first` up to here are missing from the tree. */
  readonly resumed: number;
}

export interface TaktParseResult<T> extends ParseResult<T> {
  readonly tokens: readonly IToken[];
  readonly stumbles: readonly Stumble[];
}

/** The private state of Langium's and Chevrotain's parsers that recovery has to rewind. */
interface Internals {
  readonly stack: AstNode[];
  nodeBuilder: LinearCstBuilder;
  readonly wrapper: { currIdx: number };
  readonly lexerResult: LexerResult;
}

const LISTS = ['declarations', 'statements', 'members', 'lines', 'stages'] as const;
/** A bracket costs two rules, and a block three. */
const MOST_RULES = 2 * LIMITS.nesting + 16;

/** How many parts a node that is being parsed has side by side. Only a list of constants may be as long as the file. */
function termsOf(open: object = {}): number {
  const { operands, indices, arguments: given, uses } = open as Record<string, unknown[] | undefined>;
  return (operands ?? indices ?? given ?? uses)?.length ?? 0;
}

class Refusal extends Error {
  readonly kind: Stumble['kind'];

  constructor(kind: Stumble['kind'], expected = '') {
    super(expected);
    this.kind = kind;
  }
}

const isStumble = (error: unknown): error is Error =>
  error instanceof Refusal || (error instanceof Error && 'token' in error);

/**
 * Recovers by statement: one that fails is left out of the tree whole, and parsing goes on with the next. So no node
 * lacks a part, and one fault gives one message.
 */
export class TaktParser extends LangiumParser {
  private readonly internals = this as unknown as Internals;
  private readonly builder = new LinearCstBuilder();
  private tokens: readonly IToken[] = [];
  /** Those still to come, the last first. Langium would take them from the front of a list, in quadratic time. */
  private comments: IToken[] = [];
  private stumbles: Stumble[] = [];
  private depth = 0;
  private statement = { first: 0, block: 'Model' };

  constructor(services: LangiumCoreServices) {
    super(services);
    this.internals.nodeBuilder = this.builder;
  }

  override parse<T extends AstNode = AstNode>(input: string, options?: ParserOptions): TaktParseResult<T> {
    this.stumbles = [];
    const result = super.parse<T>(input, options);
    return { ...result, tokens: this.tokens, stumbles: this.stumbles };
  }

  private get position(): number {
    return this.internals.wrapper.currIdx + 1;
  }

  override subrule(...call: Parameters<LangiumParser['subrule']>): void {
    if (this.depth >= MOST_RULES) throw new Refusal('too-deep');
    if (termsOf(this.internals.stack.at(-1)) >= LIMITS.chain) throw new Refusal('too-long');
    this.depth++;
    try {
      super.subrule(...call);
    } finally {
      this.depth--;
    }
  }

  override consume(index: number, type: TokenType, feature: GrammarAST.AbstractElement): void {
    if (!this.isRecording()) {
      if (type.name === 'ID' && this.nextStatementIntrudes())
        throw new Refusal('unexpected', this.inOperand() ? 'a value' : 'a name');
      if (type.name === '}' && kindOf(this.tokens[this.position]) !== '}') return;
      this.addCommentsBefore(this.tokens[this.position]?.startOffset ?? 0);
    }
    super.consume(index, type, feature);
  }

  override many(index: number, callback: DSLMethodOpts<unknown>): void {
    if (this.isRecording()) super.many(index, callback);
    else if (this.position === 0) this.file(callback.DEF);
    else if (kindOf(this.tokens[this.position - 1]) === '{') this.block(callback.DEF);
    else super.many(index, callback);
  }

  private addCommentsBefore(offset: number): void {
    const { comments } = this;
    while (comments.length > 0 && comments[comments.length - 1].startOffset < offset) {
      this.builder.addHiddenNodes(comments.splice(-1));
    }
  }

  private inOperand(): boolean {
    const { stack } = this.internals;
    return stack.at(-1)?.$type === 'Access' && stack.at(-2)?.$type !== 'Init';
  }

  /** Keeps an unfinished line from taking the start of the next one for its missing name. */
  private nextStatementIntrudes(): boolean {
    const { tokens, position, statement } = this;
    if (position === statement.first || position >= tokens.length || !opensLine(tokens, position)) return false;
    if (startsBlock(tokens, position) || startsKeywordStatement(tokens, position, statement.block)) return true;
    return this.inOperand() && startsEquation(tokens, position);
  }

  private file(parseDeclaration: () => unknown): void {
    const { stack, lexerResult } = this.internals;
    this.tokens = lexerResult.tokens.filter((token) => kindOf(token) !== 'EOF');
    this.comments = lexerResult.hidden.splice(0).reverse();
    while (this.position < this.tokens.length) this.attempt(stack[0], parseDeclaration);
    this.addCommentsBefore(Number.POSITIVE_INFINITY);
  }

  private block(parseStatement: () => unknown): void {
    const { tokens } = this;
    const block = this.internals.stack.at(-1) as AstNode;
    const brace = this.position - 1;
    while (this.position < tokens.length && !startsBlock(tokens, this.position)) {
      if (kindOf(tokens[this.position]) === '}') return;
      this.attempt(block, parseStatement);
    }
    if (this.stumbles.length >= LIMITS.syntaxErrors) return;
    this.stumbles.push({ kind: 'unclosed', expected: '}', block, first: brace, failed: this.position, resumed: brace });
  }

  private attempt(block: AstNode, parseStatement: () => unknown): void {
    const first = this.position;
    const content = this.builder.openContent;
    const parts = content.length;
    const lists = block as Partial<Record<(typeof LISTS)[number], unknown[]>>;
    const list = (): unknown[] => LISTS.map((name) => lists[name]).find(Boolean) ?? [];
    const statements = list().length;
    this.statement = { first, block: block.$type };
    try {
      parseStatement();
    } catch (error) {
      if (!isStumble(error)) throw error;
      content.length = parts;
      list().length = statements;
      const failed = this.position;
      const givesUp = this.stumbles.length + 1 >= LIMITS.syntaxErrors;
      const resumed = givesUp ? this.tokens.length : resumeAfter(this.tokens, first, failed, block.$type);
      const kind = error instanceof Refusal ? error.kind : 'unexpected';
      this.stumbles.push({ kind, expected: error.message, block, first, failed, resumed });
      this.internals.wrapper.currIdx = resumed - 1;
    }
  }
}
