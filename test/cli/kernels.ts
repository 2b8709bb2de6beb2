/** Two products and two sums on one multiplier and one adder, with a short circuit through y. */
export const smoother = (name = 'smoother', extra = '') => `kernel ${name} on ${name}_units {
  number fixed(16, 8)
  const N = 1
  param gain = 0.75
  in x
  out y
  ${extra}
  loop n { y[n] = x[n] * gain + x[n-1] * 0.375 + y[n-N] }
}
target ${name}_units {
  unit add: +, - latency 1 count 1
  unit mul: * latency 2 count 1
}
`;

export const BROKEN = 'kernel broken {\n  in x\n  out y\n  loop n { y[n] = xx[n] }\n}\n';

/** Both operations need the same slot at period 2, which the bounds allow, so only a search finds that it takes 3. */
export const CONTESTED = JSON.stringify({
  format: 'loop-graph/1',
  name: 'contested',
  units: { add: { latency: 2, count: 1 } },
  ops: ['a', 'b'].map((id) => ({ id, unit: 'add' })),
  edges: [
    { from: 'a', to: 'b' },
    { from: 'b', to: 'a', distance: 2 },
  ],
});

/** Long circuits that all compete for two units: far beyond the time-indexed model. */
export function tangledGraph(size = 300) {
  const ops = Array.from({ length: size }, (_, op) => ({ id: `n${op}`, unit: op % 3 ? 'add' : 'mul' }));
  const edges = ops.flatMap((_, op) =>
    [7, 11].map((step) => ({ from: `n${op}`, to: `n${(op + step) % size}`, distance: op + step >= size ? 1 : 0 })),
  );
  const units = { add: { latency: 4, count: 1 }, mul: { latency: 7, count: 1, busy: 2 } };
  return JSON.stringify({ format: 'loop-graph/1', name: 'tangled', units, ops, edges });
}
