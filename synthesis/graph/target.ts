import type { Islands, MemoryLimits, Unit } from '../scheduling/problem.ts';
import type { SourceRange } from '../source-range.ts';
import type { Operator } from './dataflow.ts';

/** The words that a `unit` line may list. */
export type UnitOperator =
  '+' | '-' | '*' | 'mac' | '/' | 'sqrt' | 'compare' | 'select' | 'abs' | 'min' | 'max' | 'bits' | 'lookup';

/** Operators that are missing here take no unit and no time. */
export const UNIT_OPERATOR: Readonly<Partial<Record<Operator, UnitOperator>>> = {
  add: '+',
  subtract: '-',
  negate: '-',
  multiply: '*',
  mac: 'mac',
  divide: '/',
  sqrt: 'sqrt',
  abs: 'abs',
  min: 'min',
  max: 'max',
  less: 'compare',
  lessOrEqual: 'compare',
  equal: 'compare',
  notEqual: 'compare',
  select: 'select',
  and: 'bits',
  or: 'bits',
  xor: 'bits',
  not: 'bits',
  lookup: 'lookup',
};

export interface TargetUnit extends Unit {
  readonly operators: readonly UnitOperator[];
  /** The user's own Verilog module, instantiated in place of generated logic. */
  readonly module?: string;
  /** Whether it comes from the target `default`. */
  readonly inherited: boolean;
  /** Absent for the units of a built-in target. */
  readonly range?: SourceRange;
}

export interface TargetIslands extends Islands {
  /** Where the inputs and outputs attach. */
  readonly ports: readonly [column: number, row: number];
}

/** A target with all that it leaves out filled in. Unit names are unique, and each operator has one unit at most. */
export interface Target {
  readonly name: string;
  readonly clockHz: number;
  readonly units: readonly TargetUnit[];
  /** Its `at` follows the order of `units`. */
  readonly islands?: TargetIslands;
  readonly memory?: MemoryLimits;
}
