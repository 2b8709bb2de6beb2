import { timeIsUp } from '../scheduling/search.ts';
import { type RowUse, usesByColumn } from './columns.ts';
import type { ReservationTable } from './reservation-table.ts';

/** Bounds the memory that remembered failures take, in characters of their keys. */
const MEMO_SIZE = 50_000_000;

/** Branch and bound over the uses in column order, for delays with which the table ends by a given cycle. */
export class DelaySearch {
  timedOut = false;
  private readonly uses: RowUse[];
  private readonly period: number;
  private readonly stopAt: number;
  private readonly allSlots: bigint;
  /** The undelayed end of the uses from each index on. */
  private readonly tailEnd: number[];
  private readonly lastOfRow: number[] = [];
  /** For each row, a bit for each slot taken. */
  private readonly taken: bigint[];
  private readonly delays: number[] = [];
  /** For each state, the most room before the end with which it has failed. */
  private readonly failures = new Map<string, number>();
  private memoSize = 0;
  private end = 0;

  constructor(table: ReservationTable, period: number, stopAt: number) {
    this.uses = usesByColumn(table);
    this.period = period;
    this.stopAt = stopAt;
    this.allSlots = (1n << BigInt(period)) - 1n;
    this.taken = table.stages.map(() => 0n);
    this.tailEnd = this.uses.map(({ start, cycles }) => start + cycles);
    for (let index = this.uses.length - 2; index >= 0; index--) {
      this.tailEnd[index] = Math.max(this.tailEnd[index], this.tailEnd[index + 1]);
    }
    for (const [index, { row }] of this.uses.entries()) this.lastOfRow[row] = index;
  }

  /** Unless `timedOut` is set, no answer proves that there is none. */
  endingBy(end: number): number[] | undefined {
    this.end = end;
    this.taken.fill(0n);
    return this.placeColumn(0, 0) ? [...this.delays] : undefined;
  }

  private placeColumn(first: number, inherited: number): boolean {
    if (first === this.uses.length) return true;
    const room = this.end - inherited - this.tailEnd[first];
    this.timedOut ||= timeIsUp({ stopAt: this.stopAt });
    if (room < 0 || this.timedOut) return false;
    const state = this.stateAt(first, inherited);
    if ((this.failures.get(state) ?? -1) >= room) return false;
    if (this.placeUse(first, inherited, inherited)) return true;
    this.remember(state, room);
    return false;
  }

  private placeUse(index: number, inherited: number, longest: number): boolean {
    const { row, start, cycles } = this.uses[index];
    const endsColumn = this.uses[index + 1]?.start !== start;
    const before = this.taken[row];
    // A delay of a whole period more reaches the same slots, only later.
    const latest = Math.min(inherited + this.period - 1, this.end - start - cycles);
    for (let delay = inherited; delay <= latest && !this.timedOut; delay++) {
      const slots = this.rotated((1n << BigInt(cycles)) - 1n, start + delay);
      if (before & slots) continue;
      this.taken[row] = before | slots;
      this.delays[index] = delay;
      const most = Math.max(longest, delay);
      if (endsColumn ? this.placeColumn(index + 1, most) : this.placeUse(index + 1, inherited, most)) return true;
    }
    this.taken[row] = before;
    return false;
  }

  /** The slots as the remaining uses see them, which is the same for many different pasts. */
  private stateAt(first: number, inherited: number): string {
    const back = this.period - (inherited % this.period);
    const rows = this.taken.map((slots, row) =>
      this.lastOfRow[row] < first ? '' : this.rotated(slots, back).toString(32),
    );
    return `${first} ${rows}`;
  }

  private rotated(slots: bigint, by: number): bigint {
    const shifted = slots << BigInt(by % this.period);
    return (shifted | (shifted >> BigInt(this.period))) & this.allSlots;
  }

  private remember(state: string, room: number): void {
    this.memoSize += state.length + 32;
    if (this.memoSize > MEMO_SIZE) {
      this.failures.clear();
      this.memoSize = 0;
    }
    this.failures.set(state, room);
  }
}
