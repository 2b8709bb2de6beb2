import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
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

/** Runs the built command with `--json`, and presses Ctrl-C once it has a result so far. */
export async function interruptedTakt(...args) {
  // Progress goes to terminals only.
  const terminal = 'data:text/javascript,process.stderr.isTTY = true';
  const child = spawn(USERS_NODE, ['--import', terminal, CLI, ...args, '--time-limit', '600', '--json']);
  const output = child.stdout.toArray();
  child.stderr.on('data', (progress) => progress.includes('so far') && !child.killed && child.kill('SIGINT'));
  const [status] = await once(child, 'exit');
  return { status, result: JSON.parse(Buffer.concat(await output)) };
}
