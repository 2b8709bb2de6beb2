import { bitLength, type Dyadic } from '../dyadic.ts';
import { type FixedType, fixed, type NumberType } from '../number-type.ts';
import type { Evaluator, Operation, Status } from '../operation.ts';

const BIT = fixed(1, 0, { signed: false });

/** How a fixed-point or `bool` value is stored. */
export const formatOf = (type: NumberType): FixedType => (type.kind === 'fixed' ? type : BIT);

export function rawRange({ width, signed }: FixedType): { readonly least: bigint; readonly most: bigint } {
  const limit = 1n << BigInt(signed ? width - 1 : width);
  return { least: signed ? -limit : 0n, most: limit - 1n };
}

/** Reads a bit pattern as a raw value of the type. */
export const wrap = ({ width, signed }: FixedType, raw: bigint): bigint =>
  signed ? BigInt.asIntN(width, raw) : BigInt.asUintN(width, raw);

/** Rounds, then wraps or saturates. A `bool` is true for anything but zero. */
export function fit(type: NumberType, { mantissa, exponent }: Dyadic, status: Status): bigint {
  if (type.kind !== 'fixed') return mantissa === 0n ? 0n : 1n;
  const dropped = BigInt(-exponent - type.fraction);
  const rounded =
    type.round === 'nearest' && dropped > 0n ? ((mantissa >> (dropped - 1n)) + 1n) >> 1n : mantissa >> dropped;
  const wrapped = wrap(type, rounded);
  if (wrapped === rounded) return rounded;
  status.overflow = true;
  return type.overflow === 'wrap' ? wrapped : extreme(type, rounded);
}

/** The end of the type's range on the side of `sign`, or zero. */
export function extreme(type: FixedType, sign: bigint): bigint {
  if (sign === 0n) return 0n;
  return sign < 0n ? rawRange(type).least : rawRange(type).most;
}

/** The fraction bits to which a quotient or root must be floored so that fitting it gives the exact result. */
export function workingFraction(result: NumberType): number {
  const { fraction, round } = formatOf(result);
  return round === 'nearest' ? fraction + 1 : fraction;
}

function floorDivide(dividend: bigint, divisor: bigint): bigint {
  const inexactBelowZero = dividend % divisor !== 0n && dividend < 0n !== divisor < 0n;
  return dividend / divisor - (inexactBelowZero ? 1n : 0n);
}

function floorRoot(value: bigint): bigint {
  if (value === 0n) return 0n;
  let root = 1n << BigInt(Math.ceil(bitLength(value) / 2));
  while (root * root > value) root = (root + value / root) >> 1n;
  return root;
}

function divider({ operands, result }: Operation): Evaluator {
  const fraction = workingFraction(result);
  const scale = BigInt(fraction + formatOf(operands[1]).fraction - formatOf(operands[0]).fraction);
  return ([a, b], status) => {
    if (b === 0n) {
      status.overflow = true;
      return extreme(formatOf(result), a);
    }
    const mantissa = scale >= 0n ? floorDivide(a << scale, b) : floorDivide(a, b << -scale);
    return fit(result, { mantissa, exponent: -fraction }, status);
  };
}

function rooter({ operands, result }: Operation): Evaluator {
  const fraction = workingFraction(result);
  const scale = BigInt(2 * fraction - formatOf(operands[0]).fraction);
  return ([a], status) => {
    if (a >= 0n) return fit(result, { mantissa: floorRoot(a << scale), exponent: -fraction }, status);
    status.overflow = true;
    return 0n;
  };
}

const ON_ALIGNED = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  negate: (a) => -a,
  abs: (a) => (a < 0n ? -a : a),
  min: (a, b) => (a < b ? a : b),
  max: (a, b) => (a < b ? b : a),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  less: (a, b) => a < b,
  lessOrEqual: (a, b) => a <= b,
  equal: (a, b) => a === b,
  notEqual: (a, b) => a !== b,
} satisfies Record<string, (a: bigint, b: bigint) => bigint | boolean>;

function onAligned(compute: (a: bigint, b: bigint) => bigint | boolean, { operands, result }: Operation): Evaluator {
  const fractions = operands.map((type) => formatOf(type).fraction);
  const finest = Math.max(...fractions);
  const [shiftA, shiftB = 0n] = fractions.map((fraction) => BigInt(finest - fraction));
  return ([a, b = 0n], status) => {
    const value = compute(a << shiftA, b << shiftB);
    return fit(result, { mantissa: BigInt(value), exponent: typeof value === 'boolean' ? 0 : -finest }, status);
  };
}

/** The two halves of a `mac`. */
export function macParts({ operands: [a, b, c], result }: Operation): readonly [product: Operation, sum: Operation] {
  return [
    { operator: 'multiply', operands: [a, b], result },
    { operator: 'add', operands: [result, c], result },
  ];
}

/** Arithmetic on fixed-point and `bool` values: exact, then fitted. */
export function fixedEvaluator(operation: Operation): Evaluator {
  const { operator, operands, result } = operation;
  const [first, second] = operands.map((type) => -formatOf(type).fraction);
  switch (operator) {
    case 'multiply':
      return ([a, b], status) => fit(result, { mantissa: a * b, exponent: first + second }, status);
    case 'divide':
      return divider(operation);
    case 'sqrt':
      return rooter(operation);
    case 'not':
      if (operands[0].kind === 'bool') return ([a], status) => fit(result, { mantissa: 1n - a, exponent: 0 }, status);
      return ([a], status) => wrap(formatOf(result), ~fit(result, { mantissa: a, exponent: first }, status));
    default:
      return onAligned(ON_ALIGNED[operator as keyof typeof ON_ALIGNED], operation);
  }
}
