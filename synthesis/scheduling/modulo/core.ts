import { latestStarts } from '../graph/longest-paths.ts';
import { isFullyPipelined } from '../occupancy.ts';
import { NO_DEADLINE, unitOf } from '../problem.ts';
import { isContended, type Loop } from './loop.ts';
import { type Network, reduce } from './network.ts';

/** The part of all operations that a deadline holds back. */
export const PINNED = -1;

/** What decides whether a period has a schedule. No arc joins two parts; they meet only on the units. */
export interface Core extends Network {
  /** The part of each node: `PINNED`, or a strongly connected component, which can move by whole periods. */
  readonly part: Int32Array;
}

/**
 * An operation on a fully pipelined unit can wait for any free slot, unless a deadline holds it or it shares a circuit
 * with another that competes for a unit. The core is the rest.
 */
export function coreOf(loop: Loop, period: number): Core {
  const { problem, components, sweep } = loop;
  const latest = latestStarts(problem, period, NO_DEADLINE, sweep);
  const part = components.of.map((component, op) => (latest[op] === NO_DEADLINE ? component : PINNED));
  const competing = new Int32Array(components.count);
  for (let op = 0; op < problem.size; op++) if (isContended(loop, op)) competing[components.of[op]]++;
  const keep = (op: number): boolean =>
    isContended(loop, op) && (part[op] === PINNED || competing[part[op]] > 1 || !isFullyPipelined(unitOf(problem, op)));
  const network = reduce(loop, period, { keep, part });
  return { ...network, part: network.op.map((op) => part[op]) };
}
