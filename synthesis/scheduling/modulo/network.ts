import { groupBy, membersOf } from '../graph/adjacency.ts';
import { earliestStarts, lagOf, latestStarts, tailsOf } from '../graph/longest-paths.ts';
import { MinHeap } from '../graph/min-heap.ts';
import { NO_DEADLINE, type Unit } from '../problem.ts';
import type { Loop } from './loop.ts';

/** For node `n`, the entries from `first[n]` up to `first[n + 1]` give its neighbours and the lags to or from them. */
export interface Arcs {
  readonly first: Int32Array;
  readonly node: Int32Array;
  readonly lag: Int32Array;
}

/**
 * A loop at one period, reduced to the operations that need a decision. An arc demands `start[to] ≥ start[from] + lag`.
 * Starts that keep the arcs and the windows extend to all the other operations.
 */
export interface Network {
  readonly loop: Loop;
  readonly period: number;
  readonly size: number;
  /** The operation of each node. Arcs within an iteration lead to later nodes. */
  readonly op: Int32Array;
  /** The unit of each node, or -1 if it never makes an operation wait. */
  readonly unit: Int32Array;
  readonly successors: Arcs;
  readonly predecessors: Arcs;
  readonly earliest: Int32Array;
  /** `NO_DEADLINE` where no deadline sets a limit. */
  readonly latest: Int32Array;
  /** The least time from a node's start to the end of the iteration. */
  readonly tail: Int32Array;
}

/** A start and an instance for each node of a network. */
export interface Placement {
  readonly start: Int32Array;
  readonly instance: Int32Array;
}

/** No start comes near it, so a lag below it never binds. */
const LOOSEST_LAG = -(2 ** 30);
const MOST_NODES_THINNED = 400;

export const unitAt = ({ loop, unit }: Network, node: number): Unit => loop.problem.units[unit[node]];

/** Nodes that compete for the instances of one unit. */
export interface Rivals {
  readonly unit: Unit;
  readonly nodes: readonly number[];
}

export function rivalsOf({ loop: { problem }, unit: unitOfNode }: Network): Rivals[] {
  const groups = groupBy(problem.units.length, unitOfNode);
  return problem.units
    .map((unit, index) => ({ unit, nodes: Array.from(membersOf(groups, index)) }))
    .filter(({ nodes }) => nodes.length > 0);
}

export function forEachArc(
  { size, successors }: Network,
  visit: (from: number, to: number, lag: number) => void,
): void {
  const { first, node, lag } = successors;
  for (let from = 0; from < size; from++) {
    for (let at = first[from]; at < first[from + 1]; at++) visit(from, node[at], lag[at]);
  }
}

class ArcList {
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly lag: number[] = [];

  add(from: number, to: number, lag: number): void {
    if (from === to || lag <= LOOSEST_LAG) return;
    this.from.push(from);
    this.to.push(to);
    this.lag.push(lag);
  }

  linking(size: number): Pick<Network, 'successors' | 'predecessors'> {
    const grouped = (near: readonly number[], far: readonly number[]): Arcs => {
      const { first, item } = groupBy(size, near);
      return { first, node: item.map((arc) => far[arc]), lag: item.map((arc) => this.lag[arc]) };
    };
    return { successors: grouped(this.from, this.to), predecessors: grouped(this.to, this.from) };
  }

  /** Without each arc that two others imply. Most of the arcs among accesses to one memory go. */
  thinned(size: number): ArcList {
    if (size > MOST_NODES_THINNED) return this;
    const { first, node, lag } = this.linking(size).successors;
    const direct = new Int32Array(size).fill(-1);
    const kept = new ArcList();
    for (let from = 0; from < size; from++) {
      for (let at = first[from]; at < first[from + 1]; at++) direct[node[at]] = at;
      for (let at = first[from]; at < first[from + 1]; at++) {
        if (lag[at] === LOOSEST_LAG) continue;
        for (let next = first[node[at]]; next < first[node[at] + 1]; next++) {
          const shortcut = direct[node[next]];
          const implied = shortcut >= first[from] && lag[next] > LOOSEST_LAG && lag[at] + lag[next] >= lag[shortcut];
          if (implied) lag[shortcut] = LOOSEST_LAG;
        }
      }
      for (let at = first[from]; at < first[from + 1]; at++) kept.add(from, node[at], lag[at]);
    }
    return kept;
  }
}

export interface Reduction {
  readonly keep: (op: number) => boolean;
  /** Edges between operations of different parts are dropped. */
  readonly part?: Int32Array;
  /** Reduce even if that makes far more arcs than there were edges. Otherwise such a graph keeps its other nodes. */
  readonly always?: boolean;
}

/** The longest paths between kept operations through the others: Dijkstra's search on the slack of each edge. */
function longestLags(loop: Loop, period: number, ops: Int32Array, earliest: Int32Array, { part, always }: Reduction) {
  const { problem, leaving } = loop;
  const { to } = problem.edges;
  const nodeOf = new Int32Array(problem.size).fill(-1);
  for (const [node, op] of ops.entries()) nodeOf[op] = node;
  const slack = new Float64Array(problem.size);
  const seenFrom = new Int32Array(problem.size).fill(-1);
  const arcs = new ArcList();
  const heap = new MinHeap();
  let work = always ? Number.POSITIVE_INFINITY : 2e6 + 8 * to.length;
  for (const [node, source] of ops.entries()) {
    [slack[source], seenFrom[source]] = [0, node];
    heap.push(source, 0);
    while (heap.size > 0) {
      const lost = heap.topKey;
      const op = heap.pop();
      if (lost > slack[op]) continue;
      if (op !== source && nodeOf[op] >= 0) {
        arcs.add(node, nodeOf[op], earliest[op] - earliest[source] - lost);
        work -= 4;
        continue;
      }
      for (let at = leaving.first[op]; at < leaving.first[op + 1]; at++, work--) {
        const next = to[leaving.item[at]];
        if (part && part[next] !== part[op]) continue;
        const reached = lost + earliest[next] - earliest[op] - lagOf(problem, leaving.item[at], period);
        if (seenFrom[next] === node && slack[next] <= reached) continue;
        slack[next] = reached;
        seenFrom[next] = node;
        heap.push(next, reached);
      }
    }
    if (work < 0 && ops.length < problem.size) return undefined;
  }
  return arcs;
}

/** Expects a period that is not below the loop's bound. */
export function reduce(loop: Loop, period: number, reduction: Reduction): Network {
  const { problem, sweep, contended, members } = loop;
  const earliest = earliestStarts(problem, period, sweep);
  let op: Int32Array = members.item.filter(reduction.keep);
  let arcs = longestLags(loop, period, op, earliest, reduction);
  const kept = op;
  if (!arcs) op = members.item;
  arcs ??= longestLags(loop, period, op, earliest, { ...reduction, always: true }) as ArcList;
  const unit = new Int32Array(problem.size).fill(-1);
  for (const each of kept) if (contended[problem.unit[each]]) unit[each] = problem.unit[each];
  const ofNodes = (values: Int32Array): Int32Array => op.map((each) => values[each]);
  return {
    loop,
    period,
    size: op.length,
    op,
    unit: ofNodes(unit),
    ...arcs.thinned(op.length).linking(op.length),
    earliest: ofNodes(earliest),
    latest: ofNodes(latestStarts(problem, period, NO_DEADLINE, sweep)),
    tail: ofNodes(tailsOf(problem, period, sweep)),
  };
}

/** The given nodes, in ascending order, with the arcs among them. */
export function subnetwork(network: Network, nodes: readonly number[]): Network {
  const { first, node: target, lag } = network.successors;
  const renumbered = new Map(nodes.map((node, at) => [node, at]));
  const arcs = new ArcList();
  for (const [from, node] of nodes.entries()) {
    for (let at = first[node]; at < first[node + 1]; at++) arcs.add(from, renumbered.get(target[at]) ?? from, lag[at]);
  }
  const pick = (values: Int32Array): Int32Array => Int32Array.from(nodes, (node) => values[node]);
  const { loop, period, op, unit, earliest, latest, tail } = network;
  return {
    loop,
    period,
    size: nodes.length,
    op: pick(op),
    unit: pick(unit),
    ...arcs.linking(nodes.length),
    earliest: pick(earliest),
    latest: pick(latest),
    tail: pick(tail),
  };
}
