import { type CompileOptions, isMistake } from '../../language/compilation.ts';
import { compile } from '../../language/compile.ts';
import { loadHighs } from '../../server/workers/load-highs.ts';
import type { Design } from '../../synthesis/graph/design.ts';
import { problemOf } from '../../synthesis/graph/problem-of.ts';
import { schedule } from '../../synthesis/schedule.ts';
import type { Problem } from '../../synthesis/scheduling/problem.ts';
import type { Schedule } from '../../synthesis/scheduling/schedule.ts';
import type { SearchOptions } from '../../synthesis/scheduling/search.ts';

export interface ScheduledKernel {
  readonly design: Design;
  readonly problem: Problem;
  readonly schedule: Schedule;
}

export async function scheduled(
  design: Design,
  options: SearchOptions,
  problem = problemOf(design).problem,
): Promise<ScheduledKernel> {
  const outcome = await schedule(problem, options, { loadMipSolver: loadHighs });
  if (outcome.status !== 'scheduled') throw new Error(`${design.name} has no schedule: ${outcome.reason}`);
  return { design, problem, schedule: outcome.schedule };
}

/** Compiles a text that must have no mistakes, and schedules each of its kernels. */
export async function scheduledKernels(
  text: string,
  options: SearchOptions & CompileOptions = { method: 'heuristic' },
): Promise<ScheduledKernel[]> {
  const { diagnostics, kernels } = compile(text, options);
  const mistake = diagnostics.find(isMistake);
  if (mistake) throw new Error(`Line ${mistake.range.start.line + 1}: ${mistake.message}`);
  const results = [];
  for (const { design } of kernels) if (design) results.push(await scheduled(design(), options));
  return results;
}
