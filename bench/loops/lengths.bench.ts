import type { BenchSet } from '../table.ts';
import { printByFamily, printRuns } from './by-family.ts';
import { loadLoops, type Run, runAll } from './loops.ts';

/** Below 0 where the run is better than its reference: by its period, and at the same period by its length. */
const compared = ({ period, length, reference }: Run): number | undefined =>
  reference && (period - reference.period || length - reference.length);

/** A run whose reference is longer than this many times its own length gets a row. */
const NOTABLE_GAIN = 1.5;

export default {
  name: 'loop-lengths',
  description: 'the shortest period and then length, with the default options',
  async run(context) {
    const runs = await runAll(await loadLoops(context), {});
    printByFamily(runs, {
      'period proven': ({ periodProven }) => periodProven,
      'length proven': ({ lengthProven }) => lengthProven,
      'better than the reference': (run) => run.reference && (compared(run) as number) < 0,
      worse: (run) => run.reference && (compared(run) as number) > 0,
    });
    const isNotable = ({ period, length, lengthProven, reference = { period, length, floor: 1 } }: Run): boolean =>
      !lengthProven ||
      period !== reference.period ||
      length > reference.length ||
      NOTABLE_GAIN * length < reference.length;
    printRuns(runs.filter(isNotable));
  },
} satisfies BenchSet;
