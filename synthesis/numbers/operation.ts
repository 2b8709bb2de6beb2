import { type Arithmetic, type Dataflow, nodeAt, operandsOf, type Table, typeAt } from '../graph/dataflow.ts';
import { type NumberType, typeName } from './number-type.ts';

/** What a node computes, apart from where its operands come from. */
export interface Operation {
  readonly operator: Arithmetic | 'convert' | 'shift' | 'lookup';
  readonly operands: readonly NumberType[];
  readonly result: NumberType;
  /** Of a `shift`: the power of two. */
  readonly amount?: number;
  /** Of a `lookup`. */
  readonly table?: Table;
}

/** Set when a result is not the true one rounded: out of range, a division by zero, a negative root or a bad index. */
export interface Status {
  overflow: boolean;
}

/** Computes an operation on raw values. It sets `status.overflow` where that applies, and never clears it. */
export type Evaluator = (operands: readonly bigint[], status: Status) => bigint;

/** The node must not be an input, a constant or a delay. */
export function operationAt(graph: Dataflow, index: number): Operation {
  const node = nodeAt(graph, index);
  if (node.operator === 'input' || node.operator === 'constant' || node.operator === 'delay') {
    throw new Error(`Node ${index} (${node.operator}) computes nothing.`);
  }
  return {
    operator: node.operator,
    operands: operandsOf(graph, index).map((operand) => typeAt(graph, operand)),
    result: typeAt(graph, index),
    ...(node.operator === 'shift' && { amount: node.amount }),
    ...(node.operator === 'lookup' && { table: node.table }),
  };
}

export const isComparison = (operator: Operation['operator']): boolean =>
  operator === 'less' || operator === 'lessOrEqual' || operator === 'equal' || operator === 'notEqual';

export const sameType = (a: NumberType, b: NumberType): boolean => typeName(a) === typeName(b);

/**
 * The type that an operation involving `float32` or `lns` works in; its operands are converted to it first.
 * Operations on fixed-point values alone have none, since they work exactly.
 */
export function commonType({ operator, operands, result }: Operation): NumberType | undefined {
  const values = operator === 'select' ? operands.slice(1) : operands;
  if ([...values, result].every(({ kind }) => kind === 'fixed' || kind === 'bool')) return undefined;
  if (result.kind !== 'bool' && !isComparison(operator)) return result;
  const logarithmic = values.filter((type) => type.kind === 'lns');
  if (logarithmic.length === 0 || values.some(({ kind }) => kind === 'float32')) return { kind: 'float32' };
  const fraction = Math.max(...logarithmic.map((type) => type.fraction));
  return { kind: 'lns', fraction, width: fraction + Math.max(...logarithmic.map((t) => t.width - t.fraction)) };
}
