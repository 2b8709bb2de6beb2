import { checkedWidth, type Expression } from './expression.ts';

/** The low `width` bits of `value`, which may be negative. */
export function constant(width: number, value: bigint | number): Expression {
  return { kind: 'constant', width, value: BigInt.asUintN(checkedWidth(width), BigInt(value)) };
}

export const LOW = constant(1, 0);
export const HIGH = constant(1, 1);

/** The unsigned value of a constant; undefined for anything else. */
export function constantValue(value: Expression): bigint | undefined {
  return value.kind === 'constant' ? value.value : undefined;
}

/** `width` bits of `value`, from bit `low` upward. */
export function slice(value: Expression, low: number, width: number): Expression {
  if (low < 0 || low + checkedWidth(width) > value.width) {
    throw new Error(`Bits ${low} to ${low + width - 1} lie outside a vector of ${value.width}.`);
  }
  if (width === value.width) return value;
  if (value.kind === 'constant') return constant(width, value.value >> BigInt(low));
  if (value.kind === 'slice') return slice(value.operands[0], value.low + low, width);
  if (value.kind === 'repeat' && value.operands[0].width === 1) return repeat(value.operands[0], width);
  if (value.kind !== 'concat') return { kind: 'slice', width, operands: [value], low };
  let bottom = value.width;
  const pieces = value.operands.flatMap((part) => {
    bottom -= part.width;
    const [from, to] = [Math.max(low, bottom), Math.min(low + width, bottom + part.width)];
    return from < to ? [slice(part, from - bottom, to - from)] : [];
  });
  return concatAll(pieces);
}

export const bit = (value: Expression, index: number): Expression => slice(value, index, 1);
export const topBit = (value: Expression): Expression => bit(value, value.width - 1);

/** Joins vectors, the most significant first. */
export const concat = (...parts: readonly Expression[]): Expression => concatAll(parts);

/** `concat` for lists too long to spread. */
export function concatAll(parts: readonly Expression[]): Expression {
  const operands: Expression[] = [];
  for (const part of parts.flatMap((each) => (each.kind === 'concat' ? each.operands : [each]))) {
    const joined = operands.length > 0 ? join(operands[operands.length - 1], part) : undefined;
    if (joined) operands[operands.length - 1] = joined;
    else operands.push(part);
  }
  if (operands.length === 1) return operands[0];
  return { kind: 'concat', width: checkedWidth(operands.reduce((sum, part) => sum + part.width, 0)), operands };
}

function join(high: Expression, low: Expression): Expression | undefined {
  const width = high.width + low.width;
  if (high.kind === 'constant' && low.kind === 'constant') {
    return constant(width, (high.value << BigInt(low.width)) | low.value);
  }
  const adjacent = high.kind === 'slice' && low.kind === 'slice' && high.low === low.low + low.width;
  return adjacent && high.operands[0] === low.operands[0] ? slice(low.operands[0], low.low, width) : undefined;
}

export function repeat(value: Expression, times: number): Expression {
  if (times === 1) return value;
  if (value.kind === 'constant') return concatAll(Array.from({ length: times }, () => value));
  return { kind: 'repeat', width: checkedWidth(value.width * times), operands: [value] };
}

/** Drops high bits, or adds copies of the sign or zeros. */
export function resize(value: Expression, width: number, signed = false): Expression {
  if (width <= value.width) return slice(value, 0, width);
  return concat(repeat(signed ? topBit(value) : LOW, width - value.width), value);
}
