import { runSearch } from '../../server/workers/search.ts';
import { explainPeriod } from '../../synthesis/advice/explain.ts';
import type { Problem } from '../../synthesis/scheduling/problem.ts';
import type { Solution } from '../../synthesis/scheduling/schedule.ts';
import type { SearchOptions } from '../../synthesis/scheduling/search.ts';
import type { JsonOptions, SourceOptions } from '../options.ts';
import { meetsRequirements, pool, printResult, reportNoSchedule, solve } from '../solve.ts';
import { wasInterrupted } from '../status.ts';
import { forEachSubject } from '../subjects.ts';
import { scheduleText } from '../text/schedule-text.ts';
import { print } from '../text/terminal.ts';

const EXPLAINING_SECONDS = 0.5;

async function limitOf(problem: Problem, solution: Solution): Promise<string> {
  const seconds = wasInterrupted() ? 0 : EXPLAINING_SECONDS;
  return (await explainPeriod(problem, solution, (trial, options) => runSearch(pool, trial, options), seconds)).message;
}

export function schedule(
  files: readonly string[],
  options: SourceOptions & SearchOptions & JsonOptions,
): Promise<void> {
  pool.warmUp();
  return forEachSubject(files, options, async ({ problem, design }, file) => {
    const outcome = await solve(problem, options);
    if (outcome.status !== 'scheduled') return reportNoSchedule(problem, outcome, file, options);
    if (options.json || options.summary) await printResult(problem, outcome, options);
    else print(...scheduleText(problem, outcome, await limitOf(problem, outcome), design), '');
    if (design) meetsRequirements(design, problem, outcome, options.period !== undefined);
  });
}
