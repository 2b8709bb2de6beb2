import { concat, constant, constantValue, HIGH, LOW, repeat, resize, slice, topBit } from './bits.ts';
import { bitsFor, type Expression, expectWidth, type Infix, type Memory } from './expression.ts';

const ones = (width: number): bigint => (1n << BigInt(width)) - 1n;
const isZero = (value: Expression): boolean => constantValue(value) === 0n;
const isOnes = (value: Expression): boolean => constantValue(value) === ones(value.width);

/** Computes the operator at once if both operands are constants. */
function infix(
  operator: Infix,
  width: number,
  operands: readonly [Expression, Expression],
  compute: (a: bigint, b: bigint) => bigint | boolean,
  signed = false,
): Expression {
  const [a, b] = operands.map((operand) => {
    const value = constantValue(operand);
    return signed && value !== undefined ? BigInt.asIntN(operand.width, value) : value;
  });
  if (a !== undefined && b !== undefined) return constant(width, BigInt(compute(a, b)));
  return { kind: 'infix', width, operator, operands, signed };
}

function alike(operator: Infix, a: Expression, b: Expression): [Expression, Expression] {
  expectWidth(`The right side of ${operator}`, b, a.width);
  return [a, b];
}

export function not(value: Expression): Expression {
  if (value.kind === 'constant') return constant(value.width, ~value.value);
  if (value.kind === 'prefix' && value.operator === '~') return value.operands[0];
  if (value.kind === 'infix' && value.operator === '==') return { ...value, operator: '!=' };
  return { kind: 'prefix', width: value.width, operator: '~', operands: [value] };
}

export function negate(value: Expression): Expression {
  if (value.kind === 'constant') return constant(value.width, -value.value);
  return { kind: 'prefix', width: value.width, operator: '-', operands: [value] };
}

/** Wraps at the width of its operands, which must be equal. */
export function add(a: Expression, b: Expression): Expression {
  const operands = alike('+', a, b);
  if (isZero(a)) return b;
  return isZero(b) ? a : infix('+', a.width, operands, (x, y) => x + y);
}

export function subtract(a: Expression, b: Expression): Expression {
  const operands = alike('-', a, b);
  if (isOnes(a)) return not(b);
  return isZero(b) ? a : infix('-', a.width, operands, (x, y) => x - y);
}

/** The whole product, as wide as both operands together. */
export function multiply(a: Expression, b: Expression, signed = false): Expression {
  return infix('*', a.width + b.width, [a, b], (x, y) => x * y, signed);
}

function bitwise(operator: '&' | '|' | '^', values: readonly Expression[]): Expression {
  const width = values[0]?.width ?? 1;
  const neutral = operator === '&' ? ones(width) : 0n;
  let fixed = neutral;
  const operands: Expression[] = [];
  for (const value of values) {
    expectWidth(`An operand of ${operator}`, value, width);
    if (value.kind !== 'constant') operands.push(value);
    else if (operator === '&') fixed &= value.value;
    else fixed = operator === '|' ? fixed | value.value : fixed ^ value.value;
  }
  const decided = operator !== '^' && fixed === (neutral ^ ones(width));
  if (decided || operands.length === 0) return constant(width, fixed);
  if (fixed !== neutral) operands.push(constant(width, fixed));
  return operands.length === 1 ? operands[0] : { kind: 'infix', width, operator, operands };
}

/** Bit by bit. With no operands it is `HIGH`. */
export const and = (...values: readonly Expression[]): Expression => bitwise('&', values);
/** Bit by bit. With no operands it is `LOW`. */
export const or = (...values: readonly Expression[]): Expression => bitwise('|', values);
export const xor = (...values: readonly Expression[]): Expression => bitwise('^', values);

export function anyBit(value: Expression): Expression {
  if (value.kind === 'constant') return isZero(value) ? LOW : HIGH;
  return value.width === 1 ? value : { kind: 'prefix', width: 1, operator: '|', operands: [value] };
}

export function allBits(value: Expression): Expression {
  if (value.kind === 'constant') return isOnes(value) ? HIGH : LOW;
  return value.width === 1 ? value : { kind: 'prefix', width: 1, operator: '&', operands: [value] };
}

export function equal(a: Expression, b: Expression | number | bigint): Expression {
  return infix('==', 1, alike('==', a, typeof b === 'object' ? b : constant(a.width, b)), (x, y) => x === y);
}

export const notEqual = (a: Expression, b: Expression | number | bigint): Expression => not(equal(a, b));

export function less(a: Expression, b: Expression, signed = false): Expression {
  const operands = alike('<', a, b);
  return !signed && (isZero(b) || isOnes(a)) ? LOW : infix('<', 1, operands, (x, y) => x < y, signed);
}

export function mux(condition: Expression, ifHigh: Expression, ifLow: Expression): Expression {
  expectWidth('A condition', condition, 1);
  expectWidth('The second choice', ifLow, ifHigh.width);
  if (condition.kind === 'constant') return condition.value ? ifHigh : ifLow;
  if (ifHigh === ifLow || (ifHigh.kind === 'constant' && ifHigh.value === constantValue(ifLow))) return ifHigh;
  if (ifHigh.width === 1 && ifHigh.kind === 'constant' && ifLow.kind === 'constant') {
    return ifHigh.value ? condition : not(condition);
  }
  return { kind: 'mux', width: ifHigh.width, operands: [condition, ifHigh, ifLow] };
}

/** Keeps the width. The amount is unsigned. */
export function shiftLeft(value: Expression, amount: Expression | number): Expression {
  const { width } = value;
  if (typeof amount === 'object' && amount.kind !== 'constant') {
    return { kind: 'infix', width, operator: '<<', operands: [value, amount] };
  }
  const places = typeof amount === 'number' ? amount : Number(amount.value);
  if (places >= width) return constant(width, 0);
  return places === 0 ? value : concat(slice(value, 0, width - places), constant(places, 0));
}

/** Keeps the width, filling with the sign or with zeros. The amount is unsigned. */
export function shiftRight(value: Expression, amount: Expression | number, signed = false): Expression {
  const { width } = value;
  if (typeof amount === 'object' && amount.kind !== 'constant') {
    return { kind: 'infix', width, operator: '>>', operands: [value, amount], signed };
  }
  const places = typeof amount === 'number' ? amount : Number(amount.value);
  if (places >= width) return repeat(signed ? topBit(value) : LOW, width);
  return resize(slice(value, places, width - places), width, signed);
}

/** The word at `address`, at once. Feed it straight into a register, and synthesis infers block RAM. */
export function read(memory: Memory, address: Expression): Expression {
  expectWidth(`The address of ${memory.name}`, address, bitsFor(memory.depth));
  return { kind: 'read', width: memory.width, memory, operands: [address] };
}
