import type { Design, Requirement } from '../synthesis/graph/design.ts';
import { allowedCycles, describeRequirement, meets, sampleRate, withPrefix } from '../synthesis/graph/requirements.ts';
import { boundsOf } from '../synthesis/scheduling/bounds.ts';
import { lengthOf } from '../synthesis/scheduling/measures.ts';
import type { Problem } from '../synthesis/scheduling/problem.ts';
import type { Solution } from '../synthesis/scheduling/schedule.ts';
import { EXIT, setExitStatus } from './status.ts';
import { formatMessage } from './text/messages.ts';

function shortfall(
  design: Design,
  problem: Problem,
  solution: Solution,
  requirement: Requirement,
  pinned: boolean,
): { certain: boolean; text: string } {
  const { schedule, lowerBound, periodProven, lengthProven } = solution;
  const allowed = allowedCycles(design, requirement);
  if (requirement.measure !== 'length') {
    const rate =
      requirement.measure === 'rate' ? `, which gives ${withPrefix(sampleRate(design, schedule.period), 'Hz')}` : '';
    return { certain: pinned || lowerBound > allowed, text: `the period is ${schedule.period}${rate}` };
  }
  const never = boundsOf(problem).length > allowed;
  const other = never || problem.once ? '' : ` at period ${schedule.period} (a longer --period may allow less)`;
  return {
    certain: never || (lengthProven && (periodProven || pinned)),
    text: `the length is ${lengthOf(problem, schedule)}${other}`,
  };
}

/** Tells of each requirement that the schedule misses. `pinned` means that the user chose the period. */
export function meetsRequirements(design: Design, problem: Problem, solution: Solution, pinned: boolean): boolean {
  const reached = { period: solution.schedule.period, length: lengthOf(problem, solution.schedule) };
  const missed = design.requirements.filter((requirement) => !meets(design, requirement, reached));
  for (const requirement of missed) {
    const { certain, text } = shortfall(design, problem, solution, requirement, pinned);
    const message = certain
      ? `is not met: ${text}. Relax it, or let takt explore find the units that meet it.`
      : `is undecided: ${text} so far. Raise --time-limit, and use --method auto.`;
    process.stderr.write(
      formatMessage(
        certain ? 'error' : 'warning',
        `The requirement ${describeRequirement(requirement)} ${message}`,
        requirement.range,
      ),
    );
    setExitStatus(certain ? EXIT.failed : EXIT.undecided);
  }
  return missed.length === 0;
}
