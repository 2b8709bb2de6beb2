/** A chain of filter sections, written out with one equation for each operation. */
export function writtenOut(operations: number): string {
  const lines = Array.from({ length: operations / 4 }, (_, k) => [
    `    p${k}[n] = s${k + 1}[n-1] * ${(0.3 + k / (4 * operations)).toFixed(4)}`,
    `    q${k}[n] = s${k + 1}[n-2] * 0.11`,
    `    r${k}[n] = s${k}[n] - q${k}[n]`,
    `    s${k + 1}[n] = r${k}[n] + p${k}[n]`,
  ]).flat();
  return `kernel cascade {\n  in s0\n  out s${operations / 4}\n  loop n {\n${lines.join('\n')}\n  }\n}\n`;
}

/** A filter of as many operations, written with `sum`. */
export const withSum = (operations: number): string => `kernel fir {
  const N = ${operations / 2}
  const h = [i in 0..<N: 0.3 + 0.1 * sin(i)]
  in x
  out y
  loop n { y[n] = sum(i in 0..<N, h[i] * x[n-i]) }
}`;

export const matrixProduct = (size: number): string => `kernel matmul on array {
  number int(32)
  const N = ${size}
  in a[N][N], b[N][N]
  out c[N][N]
  for i in 0..<N { for j in 0..<N { c[i][j] = sum(k in 0..<N, a[i][k] * b[k][j]) } }
}
target array {
  unit pe: +, -, *, mac latency 1 count 40
  memory bandwidth 2 words 50000
}`;

const around = (body: string): string => `kernel k { in x out y ${body} }`;
const doubling = Array.from({ length: 60 }, (_, k) => `fn f${k + 1}(v) = f${k}(v) + f${k}(v + 1)`).join('\n');

/** Texts past each limit, and the code that refuses them. */
export const TOO_LARGE: readonly (readonly [name: string, code: string, text: () => string])[] = [
  ['file size', 'limit-file-size', () => around('y = x').padEnd(5_000_000)],
  ['tokens', 'limit-file-size', () => around(`const h = [${'1,'.repeat(1_500_000)}] y = x`)],
  ['arguments', 'limit-chain', () => around(`y = max(${'x,'.repeat(100_000)}x)`)],
  ['uses', 'limit-table', () => `pipeline p { stage s at ${'1,'.repeat(100_000)}1 }`],
  ['brackets', 'limit-nesting', () => around(`y = ${'('.repeat(50_000)}x${')'.repeat(50_000)}`)],
  ['prefixes', 'limit-nesting', () => around(`y = ${'-'.repeat(50_000)}x`)],
  ['conditions', 'limit-nesting', () => around(`y = ${'x ? x : '.repeat(5000)}x`)],
  ['powers', 'limit-nesting', () => around(`y = x${'^1'.repeat(5000)}`)],
  ['blocks', 'limit-nesting', () => around(`${'for i in 0..0 { '.repeat(5000)}y = x${'}'.repeat(5000)}`)],
  ['chain', 'limit-chain', () => around(`y = x${' + x'.repeat(200_000)}`)],
  ['operations', 'limit-operations', () => matrixProduct(400)],
  ['endless sum', 'limit-operations', () => around('y = sum(i in 0..<1e15, x * x)')],
  ['endless for', 'limit-operations', () => around('y = x for i in 0..<1e15 { }')],
  ['triangle', 'limit-operations', () => around('y = sum(i in 0..<1e6, sum(j in 0..<i, x))')],
  ['constant sum', 'limit-operations', () => around('const k = sum(i in 0..<1e15, i) y = k * x')],
  ['doubling calls', 'limit-operations', () => around(`fn f0(v) = v * v\n${doubling}\ny = f60(x)`)],
  ['recursion', 'limit-recursion', () => around('fn f(v) = f(v) + 1 y = f(x)')],
  ['elements', 'limit-elements', () => around('signal w[100000][100000] y = x')],
  ['entries', 'limit-elements', () => around('const t = [i in 0..<1e9: i] y = x')],
  ['delay', 'limit-delay', () => around('loop n { y[n] = x[n - 1e12] }')],
  ['width', 'limit-width', () => around('y = int(1e9)(x)')],
];
