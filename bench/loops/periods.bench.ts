import type { BenchSet } from '../table.ts';
import { printByFamily, printRuns } from './by-family.ts';
import { loadLoops, runAll } from './loops.ts';

export default {
  name: 'loop-periods',
  description: 'the shortest period, with --minimize none',
  async run(context) {
    const runs = await runAll(await loadLoops(context), { minimize: 'none' });
    printByFamily(runs, {
      'reference period or better': ({ period, reference }) => reference && period <= reference.period,
      'period proven': ({ periodProven }) => periodProven,
    });
    printRuns(
      runs.filter(({ period, periodProven, reference }) => !periodProven || (reference && period !== reference.period)),
    );
  },
} satisfies BenchSet;
