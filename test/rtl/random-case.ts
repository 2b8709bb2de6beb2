import { loadHighs } from '../../server/workers/load-highs.ts';
import { problemOf } from '../../synthesis/graph/problem-of.ts';
import { randomBelow, seededRandom } from '../../synthesis/random.ts';
import { generateVerilog } from '../../synthesis/rtl/generate-verilog.ts';
import { schedule } from '../../synthesis/schedule.ts';
import { NO_DEADLINE } from '../../synthesis/scheduling/problem.ts';
import { randomDesign } from './random-design.ts';

/** A random design with a schedule. Random release dates make half of the schedules far from tidy. */
export async function randomCase(seed: number) {
  const random = seededRandom(seed);
  const design = randomDesign(random, `random${seed}`);
  const { problem } = problemOf(design);
  const spread = random() < 0.5 ? 1 : 2 + randomBelow(random, 20);
  const release = problem.deadline.map((deadline) => (deadline === NO_DEADLINE ? randomBelow(random, spread) : 0));
  const outcome = await schedule({ ...problem, release }, { method: 'heuristic' }, { loadMipSolver: loadHighs });
  if (outcome.status !== 'scheduled') throw new Error(`${design.name} has no schedule: ${outcome.reason}`);
  const verilog = generateVerilog(design, outcome.schedule);
  const samples = Math.max(24, Math.min(160, Math.floor(2500 / outcome.schedule.period)));
  return { design, schedule: outcome.schedule, verilog, seed, samples };
}
