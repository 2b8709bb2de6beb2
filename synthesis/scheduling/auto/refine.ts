import { asPlaced, complete, placementOf } from '../modulo/complete.ts';
import { hasCount } from '../modulo/loop.ts';
import { type Network, reduce } from '../modulo/network.ts';
import { objectiveWindows } from '../modulo/objective-windows.ts';
import { checkTime, type Progress } from '../modulo/progress.ts';
import { volumeOf, type Windows, windowsForLength } from '../modulo/windows.ts';
import { boundCount } from '../sat/counting.ts';
import type { IntegerVariable, Verdict } from '../sat/solver.ts';
import { fitsInModel, LARGEST_SLICE, type Task } from './budget.ts';
import { boundRegisters } from './register-count.ts';
import { TimeModel } from './time-model.ts';

type Goal = 'overlap' | 'registers';

const FIRST_EFFORT = 100_000;
const RADIUS_GROWTH = 4;

function boundOverlap({ network, solver, start }: TimeModel, overlap: IntegerVariable): void {
  const { period, loop, op } = network;
  const counted = start.filter((_, node) => hasCount(loop, op[node]));
  const stage = (cycle: number): number => Math.floor(cycle / period);
  const passed = counted.flatMap(({ min, max }, at) =>
    Array.from({ length: stage(max) - stage(min) }, (_, k) => counted[at].atLeast((stage(min) + k + 1) * period)),
  );
  boundCount(
    solver,
    passed,
    overlap,
    counted.reduce((sum, { min }) => sum + stage(min), 0),
  );
}

/** Improves the overlap or the registers by exact searches in ever wider windows around the best schedule. */
class Refinement {
  private readonly progress: Progress;
  private readonly goal: Goal;
  private readonly network: Network;

  constructor(progress: Progress, goal: Goal) {
    const { loop, schedule } = progress;
    this.progress = progress;
    this.goal = goal;
    this.network = reduce(loop, schedule.period, { keep: (op) => goal === 'registers' || hasCount(loop, op) });
  }

  *improve(): Task {
    const { progress, goal, network } = this;
    let exhausted = 0;
    for (let effort = FIRST_EFFORT; !progress.isProven(goal); effort *= 2) {
      let searched = false;
      for (let radius = Math.max(1, exhausted * RADIUS_GROWTH); !progress.isProven(goal); ) {
        const all = objectiveWindows(network, progress);
        const near = this.around(all, radius);
        const before = progress.score(goal);
        if (!fitsInModel(near)) break;
        searched = true;
        if (volumeOf(near) > effort) break;
        const verdict = yield* this.search(near, effort, () => progress.score(goal) - 1);
        const isAll = near.first.every((cycle, node) => cycle <= all.first[node] && near.last[node] >= all.last[node]);
        if (verdict === 'unsatisfiable' && isAll) progress.raiseFloor(goal, progress.score(goal));
        if (progress.score(goal) < before) exhausted = 0;
        else if (isAll) break;
        else {
          if (verdict === 'unsatisfiable') exhausted = radius;
          radius *= RADIUS_GROWTH;
        }
      }
      if (!searched) return;
    }
  }

  /** Among schedules that are equally good, a little effort goes to finding a short one. */
  *tidy(): Task {
    const { progress, goal, network } = this;
    for (let before = Number.POSITIVE_INFINITY; progress.score('length') < before && !progress.isProven('length'); ) {
      before = progress.score('length');
      const windows = windowsForLength(network, before - 1);
      if (volumeOf(windows) > FIRST_EFFORT) return;
      yield* this.search(windows, LARGEST_SLICE, () => progress.score(goal), true);
    }
  }

  private around({ first, last }: Windows, radius: number): Windows {
    const { start } = placementOf(this.network, this.progress.schedule);
    const centre = start.map((cycle, node) => Math.max(first[node], Math.min(last[node], cycle)));
    return {
      first: centre.map((cycle, node) => Math.max(first[node], cycle - radius)),
      last: centre.map((cycle, node) => Math.min(last[node], cycle + radius)),
    };
  }

  private *search(windows: Windows, effort: number, limit: () => number, once = false): Generator<void, Verdict> {
    const { progress, goal, network } = this;
    checkTime(progress.search);
    const model = new TimeModel(network, windows, progress.search);
    const { solver } = model;
    if (!solver.simplify()) return 'unsatisfiable';
    const value = solver.newInteger(Math.max(progress.floor(goal), limit() - network.size), limit());
    (goal === 'overlap' ? boundOverlap : boundRegisters)(model, value);
    model.prefer(placementOf(network, progress.schedule));
    for (let left = effort; left > 0; yield) {
      checkTime(progress.search);
      if (limit() < value.min && value.min > progress.floor(goal)) break;
      solver.addClause([value.atMost(limit())]);
      const work = Math.min(left, LARGEST_SLICE);
      const verdict = solver.solve({ work, stopAt: progress.search.stopAt });
      if (verdict === 'satisfiable')
        progress.offer((goal === 'overlap' ? complete : asPlaced)(network, model.placement()));
      if (verdict === 'unsatisfiable' || (verdict === 'satisfiable' && once)) return verdict;
      if (verdict === 'unknown') left -= work;
    }
    return 'unknown';
  }
}

/** Minimizes the overlap or the registers at the period of the best schedule. */
export function* refine(progress: Progress, goal: Goal): Task {
  const refinement = new Refinement(progress, goal);
  yield* refinement.improve();
  yield* refinement.tidy();
}
