import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

/** The Node that started npm, which may be as old as the oldest that users may have. The tests run on a newer one. */
export const USERS_NODE = process.env.npm_node_execpath ?? process.execPath;
export const CLI = resolve('dist/cli.js');

/** Runs the built command. `json` has a value for each line of its output. */
export function takt(...args) {
  const { status, stdout, stderr } = spawnSync(USERS_NODE, [CLI, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  return {
    status,
    stdout,
    stderr,
    get json() {
      if (!stdout) throw new Error(`takt printed no result, but: ${stderr}`);
      return stdout
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line));
    },
  };
}
