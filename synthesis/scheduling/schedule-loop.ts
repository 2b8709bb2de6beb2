import { firstSchedule, scheduleAt } from './heuristic/first-schedule.ts';
import { lengthOf } from './measures.ts';
import { analyzeLoop } from './modulo/loop.ts';
import type { Problem } from './problem.ts';
import type { Outcome } from './schedule.ts';
import type { Scheduler } from './search.ts';

export function quickSchedule(problem: Problem, period?: number): Outcome {
  const loop = analyzeLoop(problem);
  const lowerBound = loop.bounds.period;
  if (period !== undefined && period < lowerBound) return { status: 'impossible', reason: 'Below the bound.' };
  const schedule = period === undefined ? firstSchedule(loop) : scheduleAt(loop, period);
  if (!schedule) return { status: 'undecided', lowerBound };
  return {
    status: 'scheduled',
    schedule,
    lowerBound,
    periodProven: schedule.period === lowerBound,
    lengthProven: lengthOf(problem, schedule) === loop.bounds.length,
    registersProven: false,
  };
}

export const scheduleLoop: Scheduler = async (problem, search) => quickSchedule(problem, search.period);
