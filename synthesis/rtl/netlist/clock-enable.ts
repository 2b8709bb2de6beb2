import { HIGH } from './bits.ts';
import type { Expression } from './expression.ts';
import { Module } from './module.ts';
import { and } from './operators.ts';
import type { Statement } from './statement.ts';

const PORT = 'enable';

const statementsOf = (module: Module): Statement[] => module.sections.flatMap(({ statements }) => statements);

/** The bits of all registers in and below a module. It is infinite with a user's module, which has no clock enable. */
export function enabledBits(module: Module): number {
  return statementsOf(module).reduce((bits, statement) => {
    if (statement.kind === 'update') return bits + statement.target.width;
    if (statement.kind !== 'instance') return bits;
    return bits + (statement.module instanceof Module ? enabledBits(statement.module) : Number.POSITIVE_INFINITY);
  }, 0);
}

/** What is known of other signals, so that enables stay simple. */
export interface Relations {
  /** These are low whenever `go` is low. */
  readonly narrower?: readonly Expression[];
  /** This is high whenever `go` is high. */
  readonly wider?: Expression;
}

/** Makes all that is built so far in and below `module` stand still while `go` is low. Resets still work. */
export function addClockEnable(module: Module, go: Expression, { narrower, wider }: Relations = {}): void {
  const low = new Set(narrower);
  const isLow = (value: Expression): boolean => {
    if (value.kind !== 'infix') return low.has(value);
    return value.operator === '&' ? value.operands.some(isLow) : value.operator === '|' && value.operands.every(isLow);
  };
  const enabled = (statement: Statement): Statement => {
    if (statement.kind === 'wire' && isLow(statement.value)) low.add(statement.target);
    // To write a word over and over does no harm, where no read in that cycle needs the old one.
    if (statement.kind === 'update' || (statement.kind === 'write' && !statement.target.collisionFree)) {
      const { enable = HIGH } = statement;
      return isLow(enable) ? statement : { ...statement, enable: enable === wider ? go : and(go, enable) };
    }
    if (statement.kind !== 'instance') return statement;
    const inner = statement.module;
    if (!(inner instanceof Module)) throw new Error(`${inner.name} has no clock enable.`);
    if (!inner.ports.some(({ signal }) => signal.name === PORT)) addClockEnable(inner, inner.input(PORT, 1));
    return { ...statement, inputs: [...statement.inputs, { port: PORT, value: go }] };
  };
  for (const { statements } of module.sections) {
    for (const [index, statement] of statements.entries()) statements[index] = enabled(statement);
  }
}
