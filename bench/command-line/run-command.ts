import { spawnSync } from 'node:child_process';
import { timed } from '../table.ts';

export interface Run {
  readonly status: number | null;
  readonly seconds: number;
  readonly megabytes: number;
}

/** Loaded before the program, to tell its peak memory on a pipe of its own. Workers do not inherit it. */
const PROBE = `data:text/javascript,import { writeSync } from 'node:fs';
process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

/** Runs Node as the user has it, which under npm is not the one that runs the benchmarks. */
export async function runNode(...args: string[]): Promise<Run> {
  const node = process.env.npm_node_execpath ?? process.execPath;
  const { value, ms } = await timed(() =>
    spawnSync(node, ['--import', PROBE, ...args], { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] }),
  );
  return { status: value.status, seconds: ms / 1000, megabytes: Math.round(Number(value.output[3]) / 1024) };
}

export const runTakt = (...args: string[]): Promise<Run> => runNode('dist/cli.js', ...args);
