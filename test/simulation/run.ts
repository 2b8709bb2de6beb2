import { readFileSync } from 'node:fs';
import { compile } from '../../language/compile.ts';
import { createSimulator } from '../../synthesis/simulation/simulator.ts';

export const exampleText = (name) => readFileSync(new URL(`../../examples/${name}.takt`, import.meta.url), 'utf8');

export function designOf(text, set = {}) {
  const { kernels, diagnostics } = compile(text, { set });
  if (!kernels[0]?.design) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return kernels[0].design();
}

/** Simulates named input signals, with each param at its default. Outputs come back by name, beside the report. */
export function run(design, signals, options) {
  const simulator = createSimulator(design, options);
  const count = Object.values(signals)[0].length;
  const rows = Array.from({ length: count }, (_, n) =>
    simulator.inputs.map((column) => signals[column.label]?.[n] ?? column.default.ideal),
  );
  const width = simulator.outputs.length;
  const [values, ideals] = [new Float64Array(count * width), new Float64Array(count * width)];
  simulator.run(rows.flat(), values, count, ideals);
  const named = (all) =>
    Object.fromEntries(
      simulator.outputs.map(({ label }, column) => [label, rows.map((_, n) => all[n * width + column])]),
    );
  return { outputs: named(values), reference: named(ideals), ...simulator.report() };
}

export const signal = (length, at) => Array.from({ length }, (_, n) => at(n));
export const power = (values) => values.reduce((sum, value) => sum + value * value, 0) / values.length;
export const difference = (a, b) => a.map((value, n) => value - b[n]);
export const largestGap = (a, b) => Math.max(...difference(a, b).map(Math.abs));
export const decibels = (ratio) => 10 * Math.log10(ratio);
