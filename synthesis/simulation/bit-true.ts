import { type Dataflow, typeAt } from '../graph/dataflow.ts';
import { evaluatorOf } from '../numbers/evaluate.ts';
import { type NumberType, widthOf } from '../numbers/number-type.ts';
import { isDirect, macParts, type Operation } from '../numbers/operation.ts';
import { fastFixed } from './fast-fixed.ts';
import { fastFloat, fastLns } from './fast-inexact.ts';
import type { Arithmetic, Bind, Value } from './machine.ts';

/** Whether raw values of the type are kept in doubles. The others are BigInts. */
export const isNarrow = (type: NumberType): boolean => widthOf(type) <= 52;

export const valueOfRaw = (type: NumberType, raw: bigint): Value => (isNarrow(type) ? Number(raw) : raw);

/** Calls the operation's model, which is always right and settles whatever the fast code cannot. */
function modelCode(operation: Operation, bind: Bind): string {
  const status = bind({ overflow: false });
  const operands = ['a', 'b', 'c'].slice(0, operation.operands.length).map((name) => `BigInt(${name})`);
  const call = `${bind(evaluatorOf(operation))}([${operands}], ${status})`;
  return `{ r = ${isNarrow(operation.result) ? `Number(${call})` : call};
    if (${status}.overflow) { ${status}.overflow = false; overflow(node, row); } }`;
}

/** Statements that compute an operation on raw values, in doubles wherever that is exact. */
export function bitTrueCode(operation: Operation, bind: Bind): string {
  const { operator, operands, result } = operation;
  const model = modelCode(operation, bind);
  if (![...operands, result].every(isNarrow) || !isDirect(operation)) return model;
  if (operator === 'select') return 'r = a ? b : c;';
  if (operator === 'mac') {
    const [multiply, add] = macParts(operation).map((part) => bitTrueCode(part, bind));
    return `${multiply} { const a = r, b = c; ${add} }`;
  }
  if (operator === 'lookup' && operands[0].kind === 'fixed') {
    const entries = Float64Array.from(operation.table?.entries ?? [], ({ raw }) => Number(raw));
    return `r = Math.floor(a * ${2 ** -operands[0].fraction});
      if (r >= 0 && r < ${entries.length}) r = ${bind(entries)}[r]; else ${model}`;
  }
  const [type] = operands;
  if (type.kind === 'float32') return fastFloat(operation, model, bind);
  if (type.kind === 'lns') return fastLns(type, operation, model, bind);
  return fastFixed(operation, model);
}

/** Raw values, exactly as the hardware computes them. */
export function bitTrueArithmetic(graph: Dataflow, overflow: Arithmetic['overflow']): Arithmetic {
  const narrow = graph.types.every(isNarrow);
  return {
    storage: (length) => (narrow ? new Float64Array(length) : new Array<Value>(length).fill(0)),
    constant: ({ raw }, node) => valueOfRaw(typeAt(graph, node), raw),
    code: bitTrueCode,
    overflow,
  };
}
