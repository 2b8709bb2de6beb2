import { type Explanation, explainPeriod } from '../../synthesis/advice/explain.ts';
import { schedule } from '../../synthesis/schedule.ts';
import type { Problem } from '../../synthesis/scheduling/problem.ts';
import type { Solution } from '../../synthesis/scheduling/schedule.ts';
import { loadHighs } from './load-highs.ts';
import type { Job } from './messages.ts';

export const explainJob: Job<{ problem: Problem; solution: Solution }, never, Explanation> = ({ problem, solution }) =>
  explainPeriod(problem, solution, (trial, options) => schedule(trial, options, { loadMipSolver: loadHighs }));
