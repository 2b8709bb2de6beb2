/** The traffic between the chip and its memory that goes with a schedule. */
export interface MemoryPlan {
  readonly reads: number;
  readonly writes: number;
  readonly peakWords: number;
  /** The cycle by which the last output has been written. */
  readonly drained: number;
}
