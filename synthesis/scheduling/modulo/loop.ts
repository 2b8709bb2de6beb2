import { type Bounds, boundsOf } from '../bounds.ts';
import { type Groups, groupBy, incoming, outgoing } from '../graph/adjacency.ts';
import { type Components, strongComponents } from '../graph/components.ts';
import { lagOf } from '../graph/longest-paths.ts';
import { type Sweep, sweepOf } from '../graph/sweep.ts';
import { topologicalOrder } from '../graph/topological-order.ts';
import { repeatsEvery, spanOf } from '../occupancy.ts';
import { type Problem, type Unit, unitOf } from '../problem.ts';

/** A problem with all that the schedulers derive from it whatever the period. */
export interface Loop {
  readonly problem: Problem;
  readonly bounds: Bounds;
  readonly sweep: Sweep;
  readonly leaving: Groups;
  readonly entering: Groups;
  readonly components: Components;
  /** The operations of each component, in the order of one iteration. */
  readonly members: Groups;
  /** For each unit, whether it has more operations than instances. No other unit ever makes an operation wait. */
  readonly contended: readonly boolean[];
  /** If any period has a schedule, then this one and each longer one has one that starts nothing after this cycle. */
  readonly serialPeriod: number;
}

/** Time enough to run the operations one at a time, and for the last to have left every unit and edge. */
function serialPeriodOf(problem: Problem): number {
  const step = problem.unit.map((unit) => (problem.units[unit].count === undefined ? 0 : spanOf(problem.units[unit])));
  for (const [edge, op] of problem.edges.from.entries()) step[op] = Math.max(step[op], lagOf(problem, edge, 0));
  const most = (values: Int32Array): number => values.reduce((a, b) => Math.max(a, b), 1);
  return step.reduce((sum, cycles) => sum + cycles, most(problem.release) + most(step));
}

/** @throws InputError as `boundsOf` does. */
export function analyzeLoop(problem: Problem): Loop {
  const sweep = sweepOf(problem);
  const bounds = boundsOf(problem, sweep);
  const leaving = outgoing(problem);
  const components = strongComponents(leaving, problem.edges.to);
  const order = topologicalOrder(problem, leaving);
  const { first, item } = groupBy(
    components.count,
    order.map((op) => components.of[op]),
  );
  const contended = problem.units.map(() => false);
  for (const { unit, ops } of bounds.units) contended[unit] = ops > (problem.units[unit].count as number);
  return {
    problem,
    bounds,
    sweep,
    leaving,
    entering: incoming(problem),
    components,
    members: { first, item: item.map((at) => order[at]) },
    contended,
    serialPeriod: Math.max(bounds.period, serialPeriodOf(problem)),
  };
}

export const isContended = ({ problem, contended }: Loop, op: number): boolean => contended[problem.unit[op]];

export const hasCount = ({ problem }: Loop, op: number): boolean => unitOf(problem, op).count !== undefined;

/** A unit whose reservation table collides with itself at this period. */
export function selfColliding({ problem, bounds }: Loop, period: number): Unit | undefined {
  return bounds.units.map(({ unit }) => problem.units[unit]).find((unit) => !repeatsEvery(unit, period));
}
