import { type BenchSet, printTable } from '../table.ts';
import { matrixProduct } from './designs.ts';
import { measure } from './measure.ts';

const CASES = [
  { n: 40, words: 64 },
  { n: 40, words: 256 },
  { n: 80, words: 256 },
  { n: 80, words: 1024 },
  { n: 80, words: 1024, burst: 8 },
  { n: 120, words: 1024 },
];

export default {
  name: 'memory-few-words',
  description: 'Matrix products on a chip far too small for them: reads against the bound of about 2N³/√M',
  async run({ quick }) {
    const rows = [];
    for (const { n, words, burst = 1 } of CASES.slice(0, quick ? 2 : undefined)) {
      const design = matrixProduct(n, { elements: 40, words, burst });
      const [auto, heuristic] = [await measure(design, 'auto'), await measure(design, 'heuristic')];
      const bound = Math.round((2 * n ** 3) / Math.sqrt(words));
      rows.push({
        N: n,
        M: words,
        burst,
        '2N³/√M': bound,
        reads: auto.reads,
        ratio: auto.reads / bound,
        spills: auto.writes - n * n,
        length: auto.length,
        seconds: auto.seconds,
        'heuristic reads': heuristic.reads,
      });
    }
    printTable(rows);
  },
} satisfies BenchSet;
