import type { IToken } from 'chevrotain';
import { type CompositeCstNode, type CstNode, CstNodeBuilder } from 'langium';

type OpenNode = CompositeCstNode & { readonly content: CstNode[] };

/** The private parts of Langium's builder that this one needs. */
interface Internals {
  readonly current: OpenNode;
  createLeafNode(token: IToken, hidden: boolean): CstNode;
  insertChildren(parent: OpenNode, index: number, children: CstNode[]): void;
}

/** Langium's builder searches a node's siblings from the front for every token, which is quadratic in a long block. */
export class LinearCstBuilder extends CstNodeBuilder {
  private readonly internals = this as unknown as Internals;

  /** The parts so far of the node that is being built. */
  get openContent(): CstNode[] {
    return this.internals.current.content;
  }

  /** A comment goes before the outermost node that starts after it. */
  override addHiddenNodes(tokens: IToken[]): void {
    if (tokens.length === 0) return;
    let [parent, unstarted] = [this.internals.current, 0];
    while (parent.content.length === unstarted && parent.container)
      [parent, unstarted] = [parent.container as OpenNode, 1];
    for (const token of tokens) {
      this.internals.insertChildren(parent, parent.content.length - unstarted, [
        this.internals.createLeafNode(token, true),
      ]);
    }
  }

  override removeNode(node: CstNode): void {
    const siblings = (node.container as OpenNode | undefined)?.content;
    if (siblings?.at(-1) === node) siblings.pop();
    else super.removeNode(node);
  }
}
