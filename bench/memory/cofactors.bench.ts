import { type BenchSet, printTable } from '../table.ts';
import { cofactors } from './designs.ts';
import { measure } from './measure.ts';

/** The cycles that Lin, Wong and So report for their list scheduler, by the order of the matrix. */
const PAPER = new Map([
  [4, 23],
  [5, 105],
  [6, 607],
  [7, 4332],
  [8, 35_291],
]);

export default {
  name: 'memory-cofactors',
  description: 'Cofactor matrices by the Leibniz formula on n² elements and 200 words, against the paper',
  async run({ quick }) {
    const rows = [];
    for (const [n, paper] of [...PAPER].slice(0, quick ? 3 : undefined)) {
      const design = cofactors(n, { elements: n * n, words: 200 });
      const [auto, heuristic] = [await measure(design, 'auto'), await measure(design, 'heuristic')];
      rows.push({
        n,
        operations: design.graph.size - n * n,
        paper,
        heuristic: heuristic.length,
        auto: auto.length,
        'lower bound': auto.lowerBound,
        words: auto.peakWords,
        seconds: auto.seconds,
      });
    }
    printTable(rows);
  },
} satisfies BenchSet;
