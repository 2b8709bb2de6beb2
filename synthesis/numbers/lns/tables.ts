import { bitLength } from '../dyadic.ts';
import { type Interpolation, interpolate, shapeFor, tabulate } from './interpolation.ts';

/** A function of a fraction in [0, 1), whose top `segmentBits` choose a segment and whose rest is the offset. */
export interface EvenTable extends Interpolation {
  readonly segmentBits: number;
}

/**
 * `log2(1 ± 2^-d)`, what the larger logarithm gains in a sum whose logarithms are `d` apart. Each octave of `d` has
 * equally many segments, so they grow finer towards `d = 0`, where the curve for a difference has its pole.
 * A segment's number is `{leading zeros of d, subtracts, the next segmentBits of d}`.
 */
export interface SumTable extends EvenTable {
  /** Bits of `d`, fraction included. Beyond them the smaller operand does not count. */
  readonly distanceBits: number;
}

/** Makes its value once for each precision. */
export function cached<T>(make: (precision: number) => T): (precision: number) => T {
  const made: T[] = [];
  return (precision) => (made[precision] ??= make(precision));
}

export const sumTable = cached((precision): SumTable => {
  const { segmentBits } = shapeFor(precision);
  const distanceBits = Math.max(precision + Math.ceil(Math.log2(precision + 2)), segmentBits + 2);
  const offsetBits = distanceBits - 1 - segmentBits;
  const perOctave = 2 ** segmentBits;
  const gain = (segment: number, position: number): number => {
    const zeros = segment >> (segmentBits + 1);
    const distance = (1 + ((segment % perOctave) + position) / perOctave) * 2 ** (distanceBits - 1 - zeros - precision);
    return Math.log2(segment & perOctave ? -Math.expm1(-distance * Math.LN2) : 1 + 2 ** -distance);
  };
  const segments = 2 * perOctave * distanceBits;
  return { ...tabulate(gain, { segments, offsetBits, precision }), segmentBits, distanceBits };
});

/** The distance must be above zero. It and the result have `precision` fraction bits. */
export function gainOfSum(precision: number, distance: bigint, subtracts: boolean): bigint {
  const table = sumTable(precision);
  const zeros = table.distanceBits - bitLength(distance);
  if (zeros < 0) return 0n;
  const fraction = BigInt.asUintN(table.distanceBits - 1, distance << BigInt(zeros));
  return readTable(table, fraction, 2 * zeros + Number(subtracts));
}

/** `fraction` has `segmentBits + offsetBits` bits; `page` stands above them in the segment's number. */
export function readTable(table: EvenTable, fraction: bigint, page = 0): bigint {
  const segment = (page << table.segmentBits) + Number(fraction >> BigInt(table.offsetBits));
  return interpolate(table, segment, BigInt.asUintN(table.offsetBits, fraction));
}

function evenTable(curve: (fraction: number) => number, precision: number): EvenTable {
  const { segmentBits } = shapeFor(precision);
  const segments = 2 ** segmentBits;
  const offsetBits = precision + 4 - segmentBits;
  const piece = (segment: number, position: number): number => curve((segment + position) / segments);
  return { ...tabulate(piece, { segments, offsetBits, precision }), segmentBits };
}

/** `log2(1 + fraction)`. */
export const logarithmTable = cached((precision) => evenTable((fraction) => Math.log2(1 + fraction), precision));

/** `2^fraction`. */
export const powerTable = cached((precision) => evenTable((fraction) => 2 ** fraction, precision));

/** Fraction bits of the power of two that an `lns` value becomes when it leaves its system. */
export const powerPrecision = (fraction: number): number => fraction + 3;
