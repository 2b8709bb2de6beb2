import { type BenchSet, printTable } from '../table.ts';
import { matrixProduct } from './designs.ts';
import { measure } from './measure.ts';

/** The cycles that Lin, Wong and So report for their list scheduler, by the order of the matrices. */
const PAPER = new Map([
  [40, 1904],
  [80, 13_404],
  [120, 44_104],
  [200, 201_504],
]);
const CHIP = { elements: 40, words: 50_000 };

export default {
  name: 'memory-product',
  description: 'Matrix products on 40 elements with off-chip memory, against the paper and a systolic array',
  async run({ quick }) {
    const rows = [];
    for (const [n, paper] of [...PAPER].slice(0, quick ? 2 : undefined)) {
      const design = matrixProduct(n, CHIP);
      const [auto, heuristic] = [await measure(design, 'auto'), await measure(design, 'heuristic')];
      rows.push({
        N: n,
        paper,
        heuristic: heuristic.length,
        'heuristic seconds': heuristic.seconds,
        systolic: n ** 3 / CHIP.elements + n,
        auto: auto.length,
        'N² + 2N': n * n + 2 * n,
        words: auto.peakWords,
        seconds: auto.seconds,
        'µs for each operation': (1e6 * auto.seconds) / n ** 3,
      });
    }
    printTable(rows);
  },
} satisfies BenchSet;
