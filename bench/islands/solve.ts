import { loadHighs } from '../../server/workers/load-highs.ts';
import { schedule } from '../../synthesis/schedule.ts';
import type { Problem } from '../../synthesis/scheduling/problem.ts';
import type { Solution } from '../../synthesis/scheduling/schedule.ts';
import type { SearchOptions } from '../../synthesis/scheduling/search.ts';

/** A verified solution. Throws if there is none. */
export async function solve(problem: Problem, options: SearchOptions): Promise<Solution> {
  const outcome = await schedule(problem, options, { loadMipSolver: loadHighs });
  if (outcome.status !== 'scheduled') throw new Error(`${problem.name} has no schedule: ${outcome.reason}`);
  return outcome;
}
