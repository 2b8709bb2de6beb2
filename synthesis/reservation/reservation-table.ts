/** A stage is held from cycle `start` for `cycles` cycles in one piece. */
export interface Use {
  readonly start: number;
  readonly cycles: number;
}

export interface Stage {
  readonly name: string;
  /** In the order of time, and never overlapping. */
  readonly uses: readonly Use[];
}

export interface ReservationTable {
  readonly name: string;
  readonly stages: readonly Stage[];
}
