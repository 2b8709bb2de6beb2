import { InputError } from '../input-error.ts';
import { type Dyadic, dyadicOf } from './dyadic.ts';
import { encode } from './encoding.ts';
import { fit, fixedEvaluator, formatOf, macParts } from './fixed/model.ts';
import { floatEvaluator, floatOf, roundToFloat } from './float32/model.ts';
import { lnsEvaluator, lnsToDyadic, rescaleLns, roundToLns } from './lns/model.ts';
import { BOOL, type NumberType, typeName } from './number-type.ts';
import { commonType, type Evaluator, isComparison, type Operation, type Status, sameType } from './operation.ts';

/** Exponents past this put any value outside every fixed-point type, so they need not be followed exactly. */
const FAR = 4096;

function round(type: NumberType, { mantissa, exponent }: Dyadic, status: Status): bigint {
  if (type.kind === 'lns') return roundToLns(type, { mantissa, exponent }, status);
  const near = { mantissa, exponent: Math.max(-FAR, Math.min(FAR, exponent)) };
  return type.kind === 'float32' ? roundToFloat(near, status) : fit(type, near, status);
}

/** From any type to any other, times 2 to the power `amount`. */
function converter(from: NumberType, to: NumberType, amount = 0): Evaluator {
  if (amount === 0 && sameType(from, to)) return ([raw]) => raw;
  if (from.kind === 'lns' && to.kind === 'lns') return rescaleLns(from, to, amount);
  const scaled = ({ mantissa, exponent }: Dyadic, status: Status): bigint =>
    round(to, { mantissa, exponent: exponent + amount }, status);
  if (from.kind === 'lns') return ([raw], status) => scaled(lnsToDyadic(from, raw), status);
  if (from.kind !== 'float32') {
    return ([mantissa], status) => scaled({ mantissa, exponent: -formatOf(from).fraction }, status);
  }
  return ([raw], status) => {
    const value = floatOf(raw);
    return value !== 0 && Number.isFinite(value) ? scaled(dyadicOf(value), status) : encode(to, value, 'fit', status);
  };
}

function tableReader({ operands, table }: Operation): Evaluator {
  const fraction = BigInt(formatOf(operands[0]).fraction);
  return ([index], status) => {
    const entry = table?.entries[Number(index >> fraction)];
    if (!entry) status.overflow = true;
    return entry?.raw ?? 0n;
  };
}

/** Throws for bit operations and table indices outside fixed point, which have no meaning. */
export function checkOperation({ operator, operands, result }: Operation): void {
  const onBits = ['and', 'or', 'xor', 'not'].includes(operator);
  if (!onBits && operator !== 'lookup') return;
  const foreign = (onBits ? [...operands, result] : operands).find(({ kind }) => kind === 'float32' || kind === 'lns');
  if (!foreign) return;
  const what = onBits ? 'A bit operation' : 'A table index';
  throw new InputError(`${what} cannot use ${typeName(foreign)}. Cast the value to an integer type.`);
}

function inCommonType(common: NumberType, { operator, operands, result }: Operation): Evaluator {
  const produced = isComparison(operator) ? BOOL : common;
  const before = operands.map((type) => converter(type, common));
  const after = converter(produced, result);
  let compute = floatEvaluator(operator);
  if (common.kind === 'lns') compute = lnsEvaluator(common, operator);
  if (common.kind === 'fixed') {
    compute = fixedEvaluator({ operator, operands: operands.map(() => common), result: produced });
  }
  return (values, status) => {
    const converted = before.map((convert, position) => convert([values[position]], status));
    return after([compute(converted, status)], status);
  };
}

/** The bit-true model of an operation, in any number system. Make it once and call it often. */
export function evaluatorOf(operation: Operation): Evaluator {
  checkOperation(operation);
  const { operator, operands, result } = operation;
  if (operator === 'convert' || operator === 'shift') return converter(operands[0], result, operation.amount);
  if (operator === 'lookup') return tableReader(operation);
  if (operator === 'select') {
    const [holds, ifTrue, ifFalse] = operands.map((type, position) => converter(type, position ? result : BOOL));
    return ([condition, a, b], status) => (holds([condition], status) ? ifTrue([a], status) : ifFalse([b], status));
  }
  if (operator === 'mac') {
    const [multiply, add] = macParts(operation).map(evaluatorOf);
    return ([a, b, c], status) => add([multiply([a, b], status), c], status);
  }
  const common = commonType(operation);
  return common ? inCommonType(common, operation) : fixedEvaluator(operation);
}

/** The raw result of one operation on raw operands. */
export function evaluate(
  operation: Operation,
  operands: readonly bigint[],
  status: Status = { overflow: false },
): bigint {
  return evaluatorOf(operation)(operands, status);
}
