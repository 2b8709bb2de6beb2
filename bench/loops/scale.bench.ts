import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { type BenchSet, printTable } from '../table.ts';

const RUNNER = fileURLToPath(new URL('./scale-run.ts', import.meta.url));

export default {
  name: 'loop-scale',
  description: 'time and memory on large generated loops, each in a process of its own',
  run({ quick }) {
    const rows = (quick ? [1000] : [1000, 10_000]).flatMap((size) =>
      ['heuristic', 'auto'].map((method) => {
        const { status, stdout, stderr } = spawnSync(process.execPath, [RUNNER, `${size}`, method], {
          encoding: 'utf8',
        });
        if (status !== 0) throw new Error(stderr);
        return JSON.parse(stdout);
      }),
    );
    printTable(rows);
  },
} satisfies BenchSet;
