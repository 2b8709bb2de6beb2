import { islandViolations } from './islands/island-violations.ts';
import { memoryViolations } from './memory/replay.ts';
import type { Problem } from './scheduling/problem.ts';
import type { Schedule } from './scheduling/schedule.ts';
import { violations } from './scheduling/verify/violations.ts';
import { sharingViolations } from './storage/sharing.ts';

/** Every rule that the schedule breaks, those of routes and memory included. Empty if it is valid. */
export function verify(problem: Problem, schedule: Schedule): string[] {
  const found = violations(problem, schedule);
  if (found.length > 0) return found;
  if (problem.memory) return memoryViolations(problem, schedule);
  return [
    ...(problem.islands ? islandViolations(problem, schedule) : []),
    ...(problem.once ? sharingViolations(problem, schedule) : []),
  ];
}
