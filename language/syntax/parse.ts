import type { IToken } from 'chevrotain';
import type { AstNode } from 'langium';
import type { Diagnostic } from '../compilation.ts';
import { Fault } from '../diagnostics.ts';
import type { Model } from '../generated/ast.ts';
import { LIMITS, spelled } from '../limits.ts';
import { createTaktServices } from '../takt-module.ts';
import { explain } from './explain.ts';
import type { Stumble, TaktParser } from './parser.ts';
import { setFile } from './ranges.ts';
import { canBeName, normalName } from './tokens.ts';

/** A text and its syntax tree. A statement with a syntax error is missing from the tree, so every node is whole. */
export interface SourceFile {
  readonly file: string;
  readonly text: string;
  readonly model: Model;
  /** Every token but comments, those of broken statements included. */
  readonly tokens: readonly IToken[];
  readonly faults: readonly Diagnostic[];
  /** The kernels, targets and pipelines that lack a statement or a brace. */
  readonly broken: ReadonlySet<AstNode>;
  /** The words of broken declarations, any of which might have been declared there. */
  readonly lostNames: ReadonlySet<string>;
}

let parser: TaktParser | undefined;

function declarationAround(block: AstNode): AstNode {
  let node = block;
  while (node.$container?.$container) node = node.$container;
  return node;
}

/** Of the blocks that one missing brace leaves open, only the innermost is worth a message. */
const isEcho = (stumble: Stumble, index: number, all: readonly Stumble[]): boolean =>
  stumble.kind === 'unclosed' &&
  index > 0 &&
  (all[index - 1].kind === 'unclosed' ? all[index - 1].failed : all[index - 1].resumed) === stumble.failed;

function refuseSize(text: string, file: string): Diagnostic {
  const start = { line: 0, character: 0 };
  const message =
    `This file has ${spelled(text.length)} characters, and the limit is ${spelled(LIMITS.fileSize)}. ` +
    'Write what repeats with for and sum.';
  return new Fault('limit-file-size', message, { file, start, end: start }).diagnostic;
}

/** Never throws. */
export function parse(text: string, file: string): SourceFile {
  parser ??= createTaktServices().parser.LangiumParser as TaktParser;
  const tooLarge = text.length > LIMITS.fileSize;
  const { value: model, tokens, stumbles } = parser.parse<Model>(tooLarge ? '' : text);
  setFile(model, file);
  const faults = stumbles
    .filter((...entry) => !isEcho(...entry))
    .map((stumble) => explain(stumble, tokens, file).diagnostic);
  const lost = stumbles.flatMap(({ block, first, resumed }) => (block === model ? tokens.slice(first, resumed) : []));
  return {
    file,
    text,
    model,
    tokens,
    faults: tooLarge ? [refuseSize(text, file)] : faults,
    broken: new Set(stumbles.map(({ block }) => declarationAround(block))),
    lostNames: new Set(lost.filter(canBeName).map(({ image }) => normalName(image))),
  };
}
