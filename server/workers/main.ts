import { parentPort } from 'node:worker_threads';
import { InputError } from '../../synthesis/input-error.ts';
import { JOBS } from './jobs.ts';
import type { Job, Reply, Request } from './messages.ts';

const reply = (message: Reply): void => parentPort?.postMessage(message);

parentPort?.on('message', async ({ name, input }: Request) => {
  try {
    const job = (await JOBS[name]()) as Job<unknown, unknown, unknown>;
    reply({ kind: 'started' });
    reply({ kind: 'done', value: await job(input, (value) => reply({ kind: 'progress', value })) });
  } catch (error) {
    const { message, stack } = error as Error;
    reply(
      error instanceof InputError
        ? { kind: 'refused', message, range: error.range }
        : { kind: 'failed', message, stack },
    );
  }
});
