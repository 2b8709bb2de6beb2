import { Emitter } from 'vscode-languageserver';
import { UNROLL_AT_ONCE } from '../../language/limits.ts';
import { type Explanation, exceedsBounds } from '../../synthesis/advice/explain.ts';
import { boundsOf } from '../../synthesis/scheduling/bounds.ts';
import { lengthOf } from '../../synthesis/scheduling/measures.ts';
import type { Problem } from '../../synthesis/scheduling/problem.ts';
import type { Outcome } from '../../synthesis/scheduling/schedule.ts';
import type { WorkerPool } from '../workers/pool.ts';
import { runSearch } from '../workers/search.ts';
import type { Keyed } from './lowered.ts';

/** The best that searches have found for a problem. */
export interface Findings {
  readonly outcome: Outcome;
  /** Of the schedule; 0 without one. */
  readonly length: number;
  readonly explanation?: Explanation;
  /** A search with this time limit, or a shorter one, would find nothing new. */
  readonly seconds: number;
}

export interface Wish {
  readonly seconds: number;
  /** Gives up the wish, which then answers with what is found so far. */
  readonly signal: AbortSignal;
  /** A wish that nobody waits for does not keep a search going once another wish gives it up. */
  readonly background?: boolean;
}

interface Run {
  readonly stop: AbortController;
  readonly ended: Promise<void>;
  waiting: number;
}

/** What is remembered stays within both limits, but for the newest entry. */
const MOST_ENTRIES = 64;
const MOST_OPERATIONS = 1_000_000;

const operationsIn = ({ outcome }: Findings): number =>
  outcome.status === 'scheduled' ? outcome.schedule.start.length : 0;

/** A longer search starts afresh, and its first results must not replace better ones. */
function isWorse({ outcome, length }: Findings, known: Findings): boolean {
  const best = known.outcome;
  if (outcome.status === 'undecided') return best.status !== 'undecided';
  if (outcome.status !== 'scheduled' || best.status !== 'scheduled') return false;
  return (
    (outcome.schedule.period - best.schedule.period || best.lowerBound - outcome.lowerBound || length - known.length) >
    0
  );
}

/** Runs one search at a time for each problem, whoever asks, so that the lens, the views and the Verilog agree. */
export class Searches {
  private readonly pool: WorkerPool;
  private readonly found = new Map<string, Findings>();
  private readonly runs = new Map<string, Run>();
  private readonly changed = new Emitter<string>();
  /** Tells the key of a problem whose search has begun, found something or ended. */
  readonly onChange = this.changed.event;

  constructor(pool: WorkerPool) {
    this.pool = pool;
  }

  known(subject: Keyed | undefined): Findings | undefined {
    return subject && this.found.get(subject.key);
  }

  isRunning(subject: Keyed | undefined): boolean {
    return subject !== undefined && this.runs.has(subject.key);
  }

  /** Absent only if the search was given up before it found anything. */
  async search(subject: Keyed, wish: Wish): Promise<Findings | undefined> {
    while (!wish.signal.aborted && (this.known(subject)?.seconds ?? 0) < wish.seconds) {
      const run = this.runs.get(subject.key) ?? this.start(subject, wish.seconds);
      await this.join(subject.key, run, wish);
      if (run.stop.signal.aborted && wish.background) break;
    }
    return this.known(subject);
  }

  private join(key: string, run: Run, { signal, background }: Wish): Promise<void> {
    const weight = background ? 0 : 1;
    run.waiting += weight;
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        run.waiting -= weight;
        if (run.waiting === 0) this.end(key, run);
        resolve();
      };
      signal.addEventListener('abort', giveUp);
      void run.ended.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
    });
  }

  private start(subject: Keyed, seconds: number): Run {
    const stop = new AbortController();
    const ended = this.work(subject, seconds, stop.signal).finally(() => this.forget(subject.key, run));
    const run: Run = { stop, ended, waiting: 0 };
    this.runs.set(subject.key, run);
    this.changed.fire(subject.key);
    return run;
  }

  private end(key: string, run: Run): void {
    run.stop.abort();
    this.forget(key, run);
  }

  private forget(key: string, run: Run): void {
    if (this.runs.get(key) !== run) return;
    this.runs.delete(key);
    this.changed.fire(key);
  }

  private async work(subject: Keyed, seconds: number, signal: AbortSignal): Promise<void> {
    const { problem, key } = subject;
    const onProgress = (outcome: Outcome): void => void this.offer(key, problem, outcome);
    const last = await runSearch(this.pool, problem, { timeLimit: seconds }, { signal, onProgress });
    if (signal.aborted) return;
    const best = this.offer(key, problem, last);
    const { outcome } = best;
    try {
      const unexplained =
        outcome.status === 'scheduled' && problem.size <= UNROLL_AT_ONCE && exceedsBounds(boundsOf(problem), outcome);
      const explanation = unexplained
        ? await this.pool.run('explain', { problem, solution: outcome }, { signal })
        : undefined;
      this.remember(key, {
        ...best,
        explanation,
        seconds: isSettled(problem, outcome) ? Number.POSITIVE_INFINITY : seconds,
      });
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  private offer(key: string, problem: Problem, outcome: Outcome): Findings {
    const known = this.found.get(key);
    const length = outcome.status === 'scheduled' ? lengthOf(problem, outcome.schedule) : 0;
    const findings = { outcome, length, seconds: known?.seconds ?? 0 };
    if (known && isWorse(findings, known)) return known;
    this.remember(key, findings);
    return findings;
  }

  private remember(key: string, findings: Findings): void {
    this.found.delete(key);
    let operations = [...this.found.values()].reduce((sum, entry) => sum + operationsIn(entry), 0);
    for (const [oldKey, oldest] of this.found) {
      if (this.found.size < MOST_ENTRIES && operations <= MOST_OPERATIONS) break;
      operations -= operationsIn(oldest);
      this.found.delete(oldKey);
    }
    this.found.set(key, findings);
    this.changed.fire(key);
  }
}

function isSettled({ once }: Problem, outcome: Outcome): boolean {
  if (outcome.status !== 'scheduled') return outcome.status === 'impossible';
  return outcome.periodProven && outcome.lengthProven && (!once || outcome.registersProven);
}
