/** A function as one polynomial for each segment of its domain, in integers that hardware reproduces exactly. */
export interface Interpolation {
  /** Bits of the position within a segment. */
  readonly offsetBits: number;
  /** For each power, from 0 upward, its coefficient in each segment. */
  readonly coefficients: readonly (readonly bigint[])[];
}

/** Fraction bits that tables carry beyond their result. */
export const GUARD_BITS = 4;

/** The degree, and the segments in an octave as a power of two, that keep a logarithm within 0.1 of its last place. */
export function shapeFor(precision: number): { readonly degree: number; readonly segmentBits: number } {
  if (precision <= 12) return { degree: 1, segmentBits: Math.max(1, Math.ceil(precision / 2)) };
  if (precision <= 20) return { degree: 2, segmentBits: Math.ceil((precision - 2) / 3) };
  return { degree: 3, segmentBits: Math.ceil((precision - 4) / 4) };
}

/** The polynomial that meets `curve` at the Chebyshev nodes of [0, 1], by Newton's divided differences. */
function polynomialThrough(curve: (position: number) => number, degree: number): number[] {
  const count = degree + 1;
  const nodes = Array.from({ length: count }, (_, i) => (1 - Math.cos(((i + 0.5) * Math.PI) / count)) / 2);
  const terms = nodes.map(curve);
  for (let order = 1; order <= degree; order++) {
    for (let i = degree; i >= order; i--) terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
  }
  for (let node = degree - 1; node >= 0; node--) {
    for (let i = node; i < degree; i++) terms[i] -= nodes[node] * terms[i + 1];
  }
  return terms;
}

/** Tabulates `curve(segment, position in [0, 1))` with `precision + GUARD_BITS` fraction bits. */
export function tabulate(
  curve: (segment: number, position: number) => number,
  { segments, offsetBits, precision }: { segments: number; offsetBits: number; precision: number },
): Interpolation {
  const { degree } = shapeFor(precision);
  const polynomials = Array.from({ length: segments }, (_, segment) =>
    polynomialThrough((position) => curve(segment, position), degree),
  );
  // Half a last place in the constant term makes the final truncation round to nearest.
  const scaled = (value: number, power: number): bigint =>
    BigInt(Math.round((value * 2 ** precision + (power === 0 ? 0.5 : 0)) * 2 ** GUARD_BITS));
  const coefficients = Array.from({ length: degree + 1 }, (_, power) =>
    polynomials.map((terms) => scaled(terms[power], power)),
  );
  return { offsetBits, coefficients };
}

/** Horner's rule, truncating each product. The result has `precision` fraction bits. */
export function interpolate({ offsetBits, coefficients }: Interpolation, segment: number, offset: bigint): bigint {
  const shift = BigInt(offsetBits);
  return coefficients.reduceRight((sum, terms) => terms[segment] + ((sum * offset) >> shift), 0n) >> BigInt(GUARD_BITS);
}
