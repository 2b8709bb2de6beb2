import { DEFAULT_TIME_LIMIT } from '../scheduling/search.ts';
import { withDelays } from './columns.ts';
import { DelaySearch } from './exact-delays.ts';
import { collidesAt, endOf, fullestRow, type ReservationTable } from './reservation-table.ts';
import { triangleDelays } from './triangle.ts';

export const DELAY_METHODS = ['exact', 'triangle'] as const;

export interface DelayOptions {
  readonly method?: (typeof DELAY_METHODS)[number];
  /** In seconds. */
  readonly timeLimit?: number;
}

export interface DelayedTable {
  readonly table: ReservationTable;
  /** The constant interval at which it takes data: its fullest row. */
  readonly period: number;
  /** How much later the table ends. */
  readonly added: number;
  /** No delays that reach the period add fewer cycles. */
  readonly proven: boolean;
}

/** No use moves earlier or is split, and each waits at least as long as every use in an earlier column. */
export function insertDelays(table: ReservationTable, options: DelayOptions = {}): DelayedTable {
  const { method = 'exact', timeLimit = DEFAULT_TIME_LIMIT } = options;
  const stopAt = performance.now() + 1000 * timeLimit;
  const period = fullestRow(table);
  let best = collidesAt(table, period) ? withDelays(table, triangleDelays(table, period)) : table;
  let proven = endOf(best) === endOf(table);
  if (method === 'exact' && !proven) {
    const search = new DelaySearch(table, period, stopAt);
    for (let delays = search.endingBy(endOf(best) - 1); delays; delays = search.endingBy(endOf(best) - 1)) {
      best = withDelays(table, delays);
    }
    proven = !search.timedOut;
  }
  if (collidesAt(best, period)) throw new Error(`The delays of pipeline ${table.name} leave a collision.`);
  return { table: best, period, added: endOf(best) - endOf(table), proven };
}
