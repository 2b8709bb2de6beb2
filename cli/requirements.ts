import { shortfallsOf } from '../synthesis/advice/shortfalls.ts';
import type { Design } from '../synthesis/graph/design.ts';
import type { Problem } from '../synthesis/scheduling/problem.ts';
import type { Solution } from '../synthesis/scheduling/schedule.ts';
import { EXIT, setExitStatus } from './status.ts';
import { formatMessage } from './text/messages.ts';

/** Tells of each requirement that the schedule misses. `pinned` means that the user chose the period. */
export function meetsRequirements(design: Design, problem: Problem, solution: Solution, pinned: boolean): boolean {
  const shortfalls = shortfallsOf(design, problem, solution, pinned);
  for (const { certain, message, range } of shortfalls) {
    const cure = certain
      ? 'Relax it, or let takt explore find the units that meet it.'
      : 'Raise --time-limit, and use --method auto.';
    process.stderr.write(formatMessage(certain ? 'error' : 'warning', `${message} ${cure}`, range));
    setExitStatus(certain ? EXIT.failed : EXIT.undecided);
  }
  return shortfalls.length === 0;
}
