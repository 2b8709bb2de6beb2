import { groupBy } from '../scheduling/graph/adjacency.ts';
import { orderByRank } from '../storage/dependency-order.ts';
import { computing, type Job } from './job.ts';
import { tailsOfJob } from './length-bound.ts';
import { listOrder } from './orders/list-order.ts';
import { inLockstep, strandsOf } from './orders/strands.ts';
import { tiledOrder } from './orders/tiles.ts';

export interface Attempt {
  readonly name?: string;
  readonly order: () => Int32Array;
  readonly spare: number;
}

export function listAttempt(job: Job, strands = strandsOf(job)): Attempt {
  return { name: 'list', order: () => listOrder(job, inLockstep(strands, strands.layers)), spare: 0 };
}

export function* autoAttempts(job: Job): Generator<Attempt> {
  const strands = strandsOf(job);
  const { words, burst, bandwidth } = job.problem.memory;
  const side = Math.sqrt(words);
  for (const k of globalThis.KS ?? [1, 0.5, 0.75, 1.5, 2]) for (const s of globalThis.SS ?? [1, 0, 2])
    yield { name: 'tile' + k, order: () => tiledOrder(job, strands, k * burst), spare: Math.ceil(s * side) };
  yield listAttempt(job, strands);
  yield { name: 'dfs', order: () => strands.ops.item, spare: 0 };
  yield { name: 'crit', order: () => { const t = tailsOfJob(job); return computing(job.role, orderByRank(job.problem, t.map((x) => -x))) }, spare: 0 };
}
