/** Runs `action` soon after each call, but no more than once in `ms`, and never once `signal` has fired. */
export function throttled(action: () => void, ms: number, signal: AbortSignal): () => void {
  let last = Number.NEGATIVE_INFINITY;
  let waiting = false;
  const run = (): void => {
    [waiting, last] = [false, performance.now()];
    if (!signal.aborted) action();
  };
  return () => {
    if (!waiting) setTimeout(run, Math.max(0, last + ms - performance.now())).unref();
    waiting = true;
  };
}
