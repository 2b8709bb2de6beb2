import { WorkerPool } from '../server/workers/pool.ts';
import { runSearch } from '../server/workers/search.ts';
import type { Design, Requirement } from '../synthesis/graph/design.ts';
import { allowedCycles, describeRequirement, meets, sampleRate, withPrefix } from '../synthesis/graph/requirements.ts';
import { scheduledOp, summaryOf, withMovements } from '../synthesis/result.ts';
import { boundsOf } from '../synthesis/scheduling/bounds.ts';
import { lengthOf } from '../synthesis/scheduling/measures.ts';
import type { Problem } from '../synthesis/scheduling/problem.ts';
import type { Impossible, Outcome, Solution, Undecided } from '../synthesis/scheduling/schedule.ts';
import type { SearchOptions } from '../synthesis/scheduling/search.ts';
import type { JsonOptions } from './options.ts';
import { EXIT, interruptible, setExitStatus, UsageError } from './status.ts';
import { formatMessage } from './text/messages.ts';
import { outputDrained, printJson, showProgress } from './text/terminal.ts';

export const pool = new WorkerPool();

/** Searches in a worker, so that Ctrl-C and the time limit can stop it with its best schedule in hand. */
export async function solve(
  problem: Problem,
  { method, minimize, period, timeLimit, readWeight }: SearchOptions,
): Promise<Outcome> {
  if (method === 'integer' && (problem.once || problem.islands)) {
    throw new UsageError(
      `--method integer is for plain loops, which ${problem.name} is not. Use auto, heuristic or binary.`,
    );
  }
  const onProgress = ({ schedule, lowerBound }: Solution): void => {
    if (process.stderr.isTTY)
      showProgress(
        `${problem.name}: period ${schedule.period} (at least ${lowerBound}), length ${lengthOf(problem, schedule)} so far; Ctrl-C stops`,
      );
  };
  showProgress(`${problem.name}: searching`);
  try {
    return await interruptible((signal) =>
      runSearch(pool, problem, { method, minimize, period, timeLimit, readWeight }, { signal, onProgress }),
    );
  } finally {
    showProgress('');
  }
}

export function reportNoSchedule(
  problem: Problem,
  outcome: Impossible | Undecided,
  file: string,
  options: SearchOptions & JsonOptions,
): void {
  const { name } = problem;
  const subject = options.period === undefined ? `The schedule of ${name}` : `Period ${options.period} of ${name}`;
  const undecided = `${subject} is undecided: ${outcome.reason ?? 'the search ended with neither a schedule nor a proof. Raise --time-limit.'}`;
  process.stderr.write(
    outcome.status === 'impossible'
      ? formatMessage('error', outcome.reason, file)
      : formatMessage('warning', undecided, file),
  );
  if (options.json || options.summary) printJson({ name, ...outcome });
  setExitStatus(outcome.status === 'impossible' ? EXIT.failed : EXIT.undecided);
}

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

const OPS_AT_A_TIME = 10_000;

/** The list of operations goes out in pieces, since millions of them do not fit one string. */
export async function printResult(problem: Problem, solution: Solution, { summary }: JsonOptions): Promise<void> {
  const head = summaryOf(problem, solution);
  if (summary) return printJson(head);
  process.stdout.write(`${JSON.stringify(withMovements(problem, solution.schedule, head)).slice(0, -1)},"ops":[`);
  for (let first = 0; first < problem.size; first += OPS_AT_A_TIME) {
    const ops = Array.from({ length: Math.min(OPS_AT_A_TIME, problem.size - first) }, (_, offset) =>
      scheduledOp(problem, solution.schedule, first + offset),
    );
    process.stdout.write((first > 0 ? ',' : '') + JSON.stringify(ops).slice(1, -1));
    await outputDrained();
  }
  process.stdout.write(']}\n');
}
