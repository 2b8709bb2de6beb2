import { lengthOf } from '../scheduling/measures.ts';
import { type Problem, unitOf } from '../scheduling/problem.ts';
import type { Outcome, Solution } from '../scheduling/schedule.ts';
import { type Scheduler, type Search, timeIsUp } from '../scheduling/search.ts';
import { refuseIntegerMethod } from '../storage/methods.ts';
import { type Attempt, autoAttempts, listAttempt } from './attempts.ts';
import { finishPlan, type MemorySchedule } from './finish-plan.ts';
import { type Job, jobOf } from './job.ts';
import { boundsOfJob } from './length-bound.ts';
import { place } from './place.ts';
import { withMemory } from './roles.ts';

export const scheduleMemory: Scheduler = async (problem, search) => {
  refuseIntegerMethod(search);
  const job = jobOf(withMemory(problem));
  const bounds = boundsOfJob(job);
  let best;
  for (const attempt of search.method === 'heuristic' ? [listAttempt(job)] : autoAttempts(job)) {
    const t = performance.now();
    const order = attempt.order();
    const t1 = performance.now();
    const draft = place(job, order, attempt.spare);
    const t2 = performance.now();
    const schedule = finishPlan(job, draft);
    const {loads, stores, ...m} = schedule.memory;
    if (globalThis.DEBUG) console.log('   ', attempt.name, attempt.spare, schedule.period, JSON.stringify(m), (t1-t)|0, (t2-t1)|0, (performance.now()-t2)|0);
    if (!best || schedule.period < best.period) best = schedule;
    if (timeIsUp(search)) break;
  }
  return { status: 'scheduled', schedule: best, lowerBound: bounds.length, periodProven: false, lengthProven: false, registersProven: false };
};
