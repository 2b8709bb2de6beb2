import type { BenchSet } from '../table.ts';
import { printByFamily } from './by-family.ts';
import { loadLoops, runAll } from './loops.ts';

export default {
  name: 'loop-heuristic',
  description: 'iterative modulo scheduling alone',
  async run(context) {
    printByFamily(await runAll(await loadLoops(context), { method: 'heuristic' }), {
      'at the bound': ({ period, bounds }) => period === Math.max(bounds.recurrence, bounds.resource),
      'reference period or better': ({ period, reference }) => reference && period <= reference.period,
      'length proven': ({ lengthProven }) => lengthProven,
    });
  },
} satisfies BenchSet;
