import { schedule } from '../../synthesis/schedule.ts';
import type { Problem } from '../../synthesis/scheduling/problem.ts';
import type { Outcome, Solution } from '../../synthesis/scheduling/schedule.ts';
import type { SearchOptions } from '../../synthesis/scheduling/search.ts';
import { loadHighs } from './load-highs.ts';
import type { Job } from './messages.ts';

export const searchJob: Job<{ problem: Problem; options: SearchOptions }, Solution, Outcome> = (
  { problem, options },
  report,
) => schedule(problem, options, { loadMipSolver: loadHighs, report });
