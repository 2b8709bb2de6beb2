import { placementOf } from '../modulo/complete.ts';
import type { Placement } from '../modulo/network.ts';
import { checkTime, type Measure, type Progress } from '../modulo/progress.ts';
import type { IntegerVariable, Verdict } from '../sat/solver.ts';
import type { Schedule } from '../schedule.ts';
import type { TimeModel } from './time-model.ts';

/** Closes in on the least value of a measure from both sides, in a model that holds every better schedule. */
export class Descent {
  private readonly progress: Progress;
  private readonly measure: Measure;
  private readonly model: TimeModel;
  private readonly value: IntegerVariable;
  private readonly scheduleOf: (placement: Placement) => Schedule;

  constructor(
    progress: Progress,
    measure: Measure,
    model: TimeModel,
    value: IntegerVariable,
    scheduleOf: (placement: Placement) => Schedule,
  ) {
    this.progress = progress;
    this.measure = measure;
    this.model = model;
    this.value = value;
    this.scheduleOf = scheduleOf;
  }

  /** Tells whether the best schedule is now proven. */
  advance(work: number): boolean {
    const { progress, measure } = this;
    const floor = (): number => progress.floor(measure);
    const ceiling = (): number => progress.score(measure) - 1;
    while (floor() <= ceiling() && this.probe(floor(), work) !== 'unknown');
    while (floor() < ceiling() && this.probe(ceiling(), work) !== 'unknown');
    return floor() > ceiling();
  }

  private probe(limit: number, work: number): Verdict {
    const { progress, measure, model, value } = this;
    const { solver } = model;
    checkTime(progress.search);
    solver.addClause([value.atMost(progress.score(measure) - 1)]);
    model.prefer(placementOf(model.network, progress.schedule));
    const verdict = solver.solve({ assumptions: [value.atMost(limit)], work, stopAt: progress.search.stopAt });
    if (verdict === 'satisfiable') progress.offer(this.scheduleOf(model.placement()));
    if (verdict === 'unsatisfiable') progress.raiseFloor(measure, limit + 1);
    return verdict;
  }
}
