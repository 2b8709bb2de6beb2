import { compile } from '../../language/compile.ts';
import type { Design } from '../../synthesis/graph/design.ts';

/** A kernel with two targets that have the same units: `array`, which has islands, and `flat`. */
export interface Kernel {
  readonly name: string;
  readonly body: string;
  /** For each unit: its declaration, and how many each island has. */
  readonly units: readonly (readonly [name: string, declaration: string, each: number])[];
  readonly size: readonly [columns: number, rows: number];
  readonly wires?: number;
}

export const MULTIPLYING: Kernel['units'] = [
  ['add', '+, - latency 1', 1],
  ['mul', '* latency 3', 1],
];

export function designOf({ name, body, units, size, wires }: Kernel, target: 'array' | 'flat'): Design {
  const [columns, rows] = size;
  const text = `
    kernel ${name} { ${body} }
    target flat {
      ${units.map(([unit, declaration, each]) => `unit ${unit}: ${declaration} count ${each * columns * rows}`).join('\n')}
    }
    target array {
      ${units.map(([unit, declaration]) => `unit ${unit}: ${declaration}`).join('\n')}
      islands ${columns} by ${rows} reach 1 ${wires ? `wires ${wires}` : ''} { ${units.map(([unit, , each]) => `each: ${each} ${unit}`).join('\n')} }
    }`;
  const { kernels, diagnostics } = compile(text, { target });
  const design = kernels[0]?.design?.();
  if (!design) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return design;
}

/** A sum of `count` terms, a power of two, as a balanced tree: `leaf` is the term of index `i`. */
const tree = (count: number, leaf: string): string => `
  for i in 0..<${count} { t[${count} + i][n] = ${leaf} }
  for i in 1..<${count} { t[i][n] = t[2*i][n] + t[2*i+1][n] }
  t[0][n] = t[1][n]`;

export const fir = (taps: number): string => `
  number fixed(10, 8)
  const h = [i in 0..<${taps}: 0.9 * sin(1 + 0.7 * i)]
  in x  out y
  signal t[${2 * taps}]
  loop n { ${tree(taps, 'h[i] * x[n-i]')}  y[n] = t[0][n] }`;

export const biquads = (sections: number, channels: number): string => `
  number fixed(10, 8)
  channels ${channels}
  const k = [i in 0..<${4 * sections}: 0.45 * sin(1 + 1.3 * i)]
  in x  out y
  signal v[${sections + 1}], w[${sections}]
  loop n {
    v[0][n] = x[n]
    for s in 0..<${sections} {
      w[s][n] = v[s][n] + k[4*s] * w[s][n-2] + k[4*s+1] * w[s][n-1]
      v[s+1][n] = w[s][n] + (k[4*s+2] * w[s][n-1] + k[4*s+3] * w[s][n-2])
    }
    y[n] = v[${sections}][n]
  }`;

/** A sliding Walsh-Hadamard transform of `2 ^ stages` points, and the largest of its coefficients. */
export const walsh = (stages: number, points = 2 ** stages): string => `
  number int(16)
  in x  out y
  signal v[${stages + 1}][${points}], t[${2 * points}]
  loop n {
    for i in 0..<${points} { v[0][i][n] = x[n-i] }
    for s in 0..<${stages} { for i in 0..<${points / 2} {
      v[s+1][2*i][n] = v[s][i][n] + v[s][i+${points / 2}][n]
      v[s+1][2*i+1][n] = v[s][i][n] - v[s][i+${points / 2}][n]
    } }
    ${tree(points, `v[${stages}][i][n]`).replace('t[2*i][n] + t[2*i+1][n]', 'max(t[2*i][n], t[2*i+1][n])')}
    y[n] = t[0][n]
  }`;

/** A chain of rotations by lifting steps, which need shifts and additions only. */
export const lifting = (steps: number): string => `
  number int(20)
  in x  out y
  signal a[${steps + 1}], b[${steps + 1}]
  loop n {
    a[0][n] = x[n]
    b[0][n] = x[n-1]
    for s in 0..<${steps} {
      a[s+1][n] = a[s][n] - ((b[s][n] + b[s][n-1]) >> (1 + mod(s, 3)))
      b[s+1][n] = b[s][n] + ((a[s+1][n] + a[s+1][n-1]) >> (2 + mod(s, 2)))
    }
    y[n] = a[${steps}][n] + b[${steps}][n]
  }`;
