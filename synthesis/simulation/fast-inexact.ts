import { biasOf, largestCode } from '../numbers/lns/model.ts';
import { gainOfSum, sumTable } from '../numbers/lns/tables.ts';
import type { LnsType } from '../numbers/number-type.ts';
import type { Operation } from '../numbers/operation.ts';
import type { Bind } from './machine.ts';

// This code serves ordinary values. It leaves overflow, NaN and the rarer operators to `model`.

const FLOAT_SYMBOLS: Partial<Record<Operation['operator'], string>> = {
  add: '+',
  subtract: '-',
  multiply: '*',
  divide: '/',
};

const floats = new Float32Array(2);
const patterns = new Uint32Array(floats.buffer);

export function fastFloat({ operator }: Operation, model: string, bind: Bind): string {
  const symbol = FLOAT_SYMBOLS[operator];
  if (!symbol) return model;
  const [value, bits] = [bind(floats), bind(patterns)];
  return `${bits}[0] = a; ${bits}[1] = b; ${value}[0] ${symbol}= ${value}[1]; r = ${bits}[0];
    if ((r & 0x7f800000) === 0x7f800000) ${model}`;
}

const MOST_REMEMBERED_BITS = 18;

/** `gainOfSum` on doubles. It remembers its answers where all of them fit in a small table. */
function gainFunction(fraction: number): (distance: number, subtracts: boolean) => number {
  const bits = sumTable(fraction).distanceBits;
  const reach = 2 ** bits;
  const compute = (distance: number, subtracts: boolean): number =>
    Number(gainOfSum(fraction, BigInt(distance), subtracts));
  if (bits > MOST_REMEMBERED_BITS) return compute;
  const known = new Float64Array(2 * reach).fill(Number.NaN);
  return (distance, subtracts) => {
    if (distance >= reach) return 0;
    const index = subtracts ? reach + distance : distance;
    if (Number.isNaN(known[index])) known[index] = compute(distance, subtracts);
    return known[index];
  };
}

const gainFunctions: ReturnType<typeof gainFunction>[] = [];

export function fastLns(type: LnsType, { operator }: Operation, model: string, bind: Bind): string {
  const [bias, sign] = [biasOf(type), largestCode(type) + 1n];
  const unpack = `const p = a >= ${sign}, x = p ? a - ${sign} : a, y = b >= ${sign} ? b - ${sign} : b;
    const q = b ${operator === 'subtract' ? '<' : '>='} ${sign};`;
  const pack = (negative: string): string =>
    `if (r > 0 && r < ${sign} && x > 0 && y > 0) r += ${negative} ? ${sign} : 0; else ${model}`;
  if (operator === 'multiply') return `{ ${unpack} r = x + y - ${bias}; ${pack('p !== q')} }`;
  if (operator === 'divide') return `{ ${unpack} r = x - y + ${bias}; ${pack('p !== q')} }`;
  if (operator !== 'add' && operator !== 'subtract') return model;
  gainFunctions[type.fraction] ??= gainFunction(type.fraction);
  const gain = `${bind(gainFunctions[type.fraction])}(Math.abs(x - y), p !== q)`;
  return `{ ${unpack} r = x === y ? 0 : Math.max(x, y) + ${gain}; ${pack('(x < y ? q : p)')} }`;
}
