import Elk, { type ElkNode } from 'elkjs/lib/elk-api.js';
import { embedded } from '../host.ts';

let workerUrl: string | undefined;
/** A worker with no job. One that is still busy when its job is dropped gets ended instead. */
let idle: InstanceType<typeof Elk> | undefined;

function startWorker(): InstanceType<typeof Elk> {
  workerUrl ??= URL.createObjectURL(new Blob([embedded<string>('layout-worker')], { type: 'text/javascript' }));
  return new Elk({ algorithms: ['layered'], workerFactory: () => new Worker(workerUrl as string) });
}

/** Runs off the main thread. Once aborted, it never settles. */
export async function layOut(graph: ElkNode, signal: AbortSignal): Promise<ElkNode> {
  const elk = idle ?? startWorker();
  idle = undefined;
  const end = (): void => elk.terminateWorker();
  signal.addEventListener('abort', end);
  try {
    return await elk.layout(graph);
  } finally {
    signal.removeEventListener('abort', end);
    if (idle) end();
    else idle = elk;
  }
}
