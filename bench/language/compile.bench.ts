import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { analyze, compile } from '../../language/compile.ts';
import { type BenchSet, percentile, printTable, timed } from '../table.ts';
import { matrixProduct, TOO_LARGE, withSum, writtenOut } from './texts.ts';

setFlagsFromString('--expose-gc');
const collectGarbage: () => void = runInNewContext('gc');

function megabytesHeld(): number {
  // The parser keeps the last text's tree.
  compile('');
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

async function edits(name: string, text: string, rounds: number) {
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) {
    times.push((await timed(() => compile(`${text}// ${round}`))).ms);
  }
  const before = megabytesHeld();
  const analysis = analyze(text);
  const MB = megabytesHeld() - before;
  const { design, operations } = analysis.kernels[0];
  if (!design) throw new Error(analysis.diagnostics[0].message);
  return {
    text: name,
    operations,
    kB: text.length / 1000,
    'median ms': percentile(times, 0.5),
    '95% ms': percentile(times, 0.95),
    MB,
  };
}

async function unrolling(size: number) {
  const { value, ms } = await timed(() => compile(matrixProduct(size)).kernels[0]);
  const before = megabytesHeld();
  const design = await timed(() => value.design?.());
  const MB = megabytesHeld() - before;
  return {
    N: size,
    operations: value.operations,
    'bounds ms': ms,
    'unroll ms': design.ms,
    nodes: design.value?.graph.size,
    MB,
  };
}

async function refusal([name, code, text]: (typeof TOO_LARGE)[number]) {
  const source = text();
  const { value, ms } = await timed(() => compile(source));
  if (!value.diagnostics.some((diagnostic) => diagnostic.code === code)) throw new Error(`${name} was not refused.`);
  return { 'past the limit': name, code, ms };
}

async function inTurn<T, R>(items: readonly T[], measure: (item: T) => Promise<R>): Promise<R[]> {
  const rows: R[] = [];
  for (const item of items) rows.push(await measure(item));
  return rows;
}

export default {
  name: 'language',
  description: 'From text to diagnostics and bounds, unrolling, and refusals',
  async run({ quick }) {
    const sizes = quick ? [100, 2000] : [100, 2000, 20_000];
    const cases = sizes.flatMap((size) => [
      ['written out', writtenOut(size), size] as const,
      ['with sum', withSum(size), size] as const,
    ]);
    printTable(await inTurn(cases, ([name, text, size]) => edits(name, text, size > 2000 ? 5 : 40)));
    printTable(await inTurn(TOO_LARGE, refusal));
    printTable(await inTurn(quick ? [40, 100] : [40, 100, 200], unrolling));
  },
} satisfies BenchSet;
