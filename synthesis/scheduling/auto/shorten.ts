import { contendedNetwork } from '../heuristic/first-schedule.ts';
import { complete, placementOf } from '../modulo/complete.ts';
import type { Network } from '../modulo/network.ts';
import { checkTime, type Progress } from '../modulo/progress.ts';
import { windowsForLength } from '../modulo/windows.ts';
import { isWorthModelling, slices, type Task } from './budget.ts';
import { Descent } from './descent.ts';
import { Repair } from './repair.ts';
import { TimeModel } from './time-model.ts';

/** Squeezes the best schedule into a shorter length and repairs it, in steps that grow while they succeed. */
class Squeezer {
  private readonly progress: Progress;
  private readonly network: Network;
  private repair: Repair | undefined;
  private target = 0;
  private step = 1;

  constructor(progress: Progress, network: Network) {
    this.progress = progress;
    this.network = network;
  }

  advance(work: number): void {
    const { progress, network } = this;
    while (!progress.isProven('length')) {
      checkTime(progress.search);
      const target = Math.max(progress.floor('length'), progress.score('length') - this.step);
      if (!this.repair || target !== this.target) {
        this.target = target;
        this.repair = new Repair(network, windowsForLength(network, target), placementOf(network, progress.schedule));
      }
      if (this.repair.run(work, progress.search.stopAt)) {
        progress.offer(complete(network, this.repair.placement));
        this.step *= 2;
      } else if (this.step > 1) this.step = 1;
      else return;
    }
  }
}

function lengthDescent(progress: Progress, network: Network, longest: number): Descent {
  const model = new TimeModel(network, windowsForLength(network, longest), progress.search);
  const length = model.solver.newInteger(progress.floor('length'), longest);
  for (const [node, start] of model.start.entries()) model.solver.addDifference(start, length, network.tail[node]);
  return new Descent(progress, 'length', model, length, (placement) => complete(network, placement));
}

/** Minimizes the length at the period of the best schedule. */
export function* shorten(progress: Progress): Task {
  if (progress.isProven('length')) return;
  const network = contendedNetwork(progress.loop, progress.schedule.period);
  const squeezer = new Squeezer(progress, network);
  let descent: Descent | undefined;
  for (const work of slices()) {
    squeezer.advance(work);
    if (progress.isProven('length')) return;
    const longest = progress.score('length') - 1;
    if (!descent && isWorthModelling(windowsForLength(network, longest), work)) {
      descent = lengthDescent(progress, network, longest);
    }
    if (descent?.advance(work)) return;
    yield;
  }
}
