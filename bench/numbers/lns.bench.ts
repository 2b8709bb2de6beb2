import { type BenchSet, printTable } from '../table.ts';
import { lnsErrors } from './lns-errors.ts';

export default {
  name: 'lns',
  description: 'Error of the lns tables, in last places of the logarithm (correct rounding: 0.5 worst, 0.29 rms)',
  run({ quick }) {
    const rows = [6, 10, 12, 16, 23, 32].map((fraction) => {
      const { sum, difference, into, outOf } = lnsErrors(fraction, quick ? 5000 : 100_000);
      return {
        F: fraction,
        'sum, worst': sum.worst,
        'sum, rms': sum.rms,
        'difference, worst': difference.worst,
        'difference, rms': difference.rms,
        'cast in, worst': into.worst,
        'cast out, worst': outOf.worst,
      };
    });
    printTable(rows);
  },
} satisfies BenchSet;
