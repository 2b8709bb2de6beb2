import type { IToken } from 'chevrotain';
import { type CstNode, CstNodeBuilder } from 'langium';

/** Langium's builder searches a node's siblings from the front for every token, which is quadratic in a long block. */
export class LinearCstBuilder extends CstNodeBuilder {
  /** The parts so far of the node that is being built. */
  get openContent(): CstNode[] {
    return (this as unknown as { current: { content: CstNode[] } }).current.content;
  }

  override addHiddenNodes(tokens: IToken[]): void {
    if (tokens.length > 0) super.addHiddenNodes(tokens);
  }

  override removeNode(node: CstNode): void {
    const siblings = node.container?.content as CstNode[] | undefined;
    if (siblings?.at(-1) === node) siblings.pop();
    else super.removeNode(node);
  }
}
