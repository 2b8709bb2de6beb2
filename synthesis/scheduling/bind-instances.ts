import { groupBy, incoming, membersOf, opsByUnit, outgoing } from './graph/adjacency.ts';
import { isFullyPipelined, slotOf, turnsOf } from './occupancy.ts';
import { type Problem, unitOf } from './problem.ts';
import type { Schedule } from './schedule.ts';

const MOST_OPERATIONS = 50_000;
/** Bounds the search, counted in edges looked at. */
const MOST_WORK = 300_000;
const UNBOUND = -1;
const TOLERANCE = 1e-9;

/** Counts the distinct paths into the instances, each of which is an input of a multiplexer. */
class Paths {
  work = 0;
  readonly instance: Int32Array;
  private readonly users = new Map<number, number>();
  private readonly problem: Problem;
  /** Whether an edge takes its value straight from a unit, rather than from a register. */
  private readonly isFresh: Uint8Array;
  private readonly edgesAt: readonly ReturnType<typeof incoming>[];
  private readonly stride: number;

  constructor(problem: Problem, { start, period, instance }: Schedule) {
    const { from, to, distance } = problem.edges;
    this.problem = problem;
    this.instance = instance.slice();
    this.edgesAt = [incoming(problem), outgoing(problem)];
    this.stride = instance.reduce((most, each) => Math.max(most, each), 0) + 1;
    this.isFresh = Uint8Array.from(from, (op, edge) =>
      Number(start[to[edge]] + distance[edge] * period === start[op] + unitOf(problem, op).latency),
    );
    for (let edge = 0; edge < from.length; edge++) this.count(edge, 1);
  }

  get size(): number {
    return [...this.users.values()].filter((users) => users > 0).length;
  }

  /** Binds `op` to `target`, and returns how much the cost grew. */
  move(op: number, target: number): number {
    const { from, to } = this.problem.edges;
    const recount = (change: number): number => {
      let growth = 0;
      for (const edge of membersOf(this.edgesAt[0], op)) growth += this.count(edge, change);
      for (const edge of membersOf(this.edgesAt[1], op))
        if (to[edge] !== from[edge]) growth += this.count(edge, change);
      return growth;
    };
    this.work++;
    const saved = recount(-1);
    this.instance[op] = target;
    return saved + recount(1);
  }

  /** A path costs the root of its users, so that a step toward emptying it counts too. */
  private count(edge: number, change: number): number {
    const { problem, stride } = this;
    const { from, to, distance, ordersOnly } = problem.edges;
    this.work++;
    if (ordersOnly[edge] || this.instance[from[edge]] === UNBOUND || this.instance[to[edge]] === UNBOUND) return 0;
    const places = problem.units.length * stride;
    const placeOf = (op: number): number => problem.unit[op] * stride + this.instance[op];
    const hasOwnRegister = distance[edge] > 0 || unitOf(problem, from[edge]).latency === 0;
    const source = hasOwnRegister ? 2 * places + from[edge] : 2 * placeOf(from[edge]) + this.isFresh[edge];
    const path = source * places + placeOf(to[edge]);
    const before = this.users.get(path) ?? 0;
    this.users.set(path, before + change);
    return Math.sqrt(before + change) - Math.sqrt(before);
  }
}

/** The operations that start in one slot of one unit. They can trade instances without any new collision. */
interface Slot {
  readonly ops: Int32Array;
  /** The instances that they may take. */
  readonly targets: readonly number[];
}

function slotsOf(problem: Problem, { start, period, instance }: Schedule): Slot[] {
  const byUnit = opsByUnit(problem);
  const cycles = Math.max(1, period) + Number(problem.once);
  return problem.units.flatMap((unit, index) => {
    const ops = membersOf(byUnit, index);
    const used = ops.reduce((most, op) => Math.max(most, instance[op] + 1), 0);
    // Units of latency 0 stay as they are, since new paths between them could close a combinational loop.
    if (used < 2 || unit.latency === 0 || (unit.count === undefined && turnsOf(unit, cycles) > 1)) return [];
    const bySlot = groupBy(
      cycles,
      ops.map((op) => slotOf(start[op], cycles)),
    );
    const all = Array.from({ length: used }, (_, target) => target);
    return Array.from({ length: cycles }, (_, slot) => membersOf(bySlot, slot).map((member) => ops[member]))
      .filter((ops) => ops.length > 0)
      .map((ops) => ({ ops, targets: isFullyPipelined(unit) ? all : Array.from(ops, (op) => instance[op]) }));
  });
}

/** Binds afresh, slot after slot, each operation beside the neighbours that are bound already. */
function rebuild(paths: Paths, slots: readonly Slot[]): boolean {
  for (const { ops } of slots) for (const op of ops) paths.move(op, UNBOUND);
  for (const { ops, targets } of slots) {
    const free = [...targets];
    for (const op of ops) {
      if (paths.work > MOST_WORK) return false;
      let growth = 0;
      const costs = free.map((target) => {
        growth += paths.move(op, target);
        return growth;
      });
      const best = costs.reduce((least, cost, index) => (cost < costs[least] - TOLERANCE ? index : least), 0);
      paths.move(op, free.splice(best, 1)[0]);
    }
  }
  return true;
}

function improve(paths: Paths, { ops, targets }: Slot): boolean {
  const { instance } = paths;
  const holder = new Map(Array.from(ops, (op) => [instance[op], op]));
  let improved = false;
  for (const op of ops) {
    for (const target of targets) {
      const [home, other] = [instance[op], holder.get(target)];
      if (paths.work > MOST_WORK) return improved;
      if (target === home) continue;
      const trade = (mine: number, theirs: number): number =>
        paths.move(op, mine) + (other === undefined ? 0 : paths.move(other, theirs));
      if (trade(target, home) > -TOLERANCE) trade(home, target);
      else {
        improved = true;
        holder.set(target, op);
        if (other === undefined) holder.delete(home);
        else holder.set(home, other);
      }
    }
  }
  return improved;
}

function settle(paths: Paths, slots: readonly Slot[]): void {
  for (let improved = true; improved; ) {
    improved = false;
    for (const slot of slots) if (paths.work <= MOST_WORK && improve(paths, slot)) improved = true;
  }
}

/**
 * An instance for each operation, chosen so that each has few sources, which saves multiplexer inputs. It uses no
 * more instances than the schedule does. Not for islands, where an instance is a place.
 */
export function bindInstances(problem: Problem, schedule: Schedule): Int32Array {
  if (problem.size > MOST_OPERATIONS || schedule.period <= 1 || schedule.period > MOST_WORK) return schedule.instance;
  const slots = slotsOf(problem, schedule);
  if (slots.length === 0) return schedule.instance;
  const [kept, fresh] = [new Paths(problem, schedule), new Paths(problem, schedule)];
  const before = kept.size;
  settle(kept, slots);
  const isRebuilt = rebuild(fresh, slots);
  if (isRebuilt) settle(fresh, slots);
  const best = isRebuilt && fresh.size < kept.size ? fresh : kept;
  return best.size < before ? best.instance : schedule.instance;
}
