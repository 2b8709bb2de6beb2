import { type Dataflow, operandAt, operatorAt } from '../graph/dataflow.ts';
import type { Note } from './netlist/index.ts';

const LONGEST_EQUATION = 100;
const LABELS_SHOWN = 4;

/** Such as `a, b, c, d and 5 more`. */
export function listed(labels: readonly string[]): string {
  const distinct = [...new Set(labels)];
  const rest = distinct.length - LABELS_SHOWN;
  return rest > 1 ? `${distinct.slice(0, LABELS_SHOWN).join(', ')} and ${rest} more` : distinct.join(', ');
}

/** A line of comment that quotes the equation of `node`, and is tagged with it. */
export function quoted(graph: Dataflow, node: number, lead: string): Note {
  const equation = graph.equation[node];
  const { text, range } = graph.equations[equation];
  const shown = text.length > LONGEST_EQUATION ? `${text.slice(0, LONGEST_EQUATION)}...` : text;
  return { comment: `${lead}, line ${range.start.line + 1}: ${shown}`, tags: [equation] };
}

/** Quotes the equations that lead to `nodes` and take no unit, since they have no logic of their own to stand by. */
export function wiringRemarks(graph: Dataflow, nodes: readonly number[], quotedAlready: Iterable<number> = []): Note[] {
  const seen = new Set(quotedAlready);
  return nodes.flatMap((last) => {
    const chain: number[] = [];
    let node = last;
    for (; ['convert', 'shift'].includes(operatorAt(graph, node)); node = operandAt(graph, node, 0)) chain.push(node);
    return chain.flatMap((each) => {
      const equation = graph.equation[each];
      if (equation === graph.equation[node] || seen.has(equation)) return [];
      seen.add(equation);
      return quoted(graph, each, `wiring: ${graph.equations[equation].label}`);
    });
  });
}
