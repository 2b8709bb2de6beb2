import type { Dataflow } from '../graph/dataflow.ts';
import type { Column } from './columns.ts';

export interface EquationOverflows {
  /** An index into `Dataflow.equations`. */
  readonly equation: number;
  readonly label: string;
  /** The samples in which some step of the equation overflowed. */
  readonly count: number;
  /** The first of them, counted from 0 over all channels. */
  readonly first: number;
}

export interface OutputError {
  /** The name of an output port. */
  readonly label: string;
  /** The power of the error against that of the reference; `-Infinity` if there is no error. */
  readonly errorDb: number;
  /** The largest error of one value. */
  readonly peak: number;
}

export interface SimulationReport {
  /** Rows so far, over all channels. */
  readonly samples: number;
  /** Only the equations that overflowed. An input overflows when a value lies outside its type. */
  readonly overflows: readonly EquationOverflows[];
  /** Empty if the reference did not run. */
  readonly errors: readonly OutputError[];
}

export class OverflowTally {
  private readonly graph: Dataflow;
  private readonly seen = new Map<number, { count: number; first: number; last: number }>();

  constructor(graph: Dataflow) {
    this.graph = graph;
  }

  record(node: number, sample: number): void {
    const equation = this.graph.equation[node];
    const entry = this.seen.get(equation);
    if (!entry) this.seen.set(equation, { count: 1, first: sample, last: sample });
    else if (entry.last !== sample) {
      entry.count++;
      entry.last = sample;
    }
  }

  list(): EquationOverflows[] {
    return [...this.seen]
      .sort(([a], [b]) => a - b)
      .map(([equation, { count, first }]) => ({ equation, label: this.graph.equations[equation].label, count, first }));
  }
}

export class ErrorTally {
  private readonly labels: string[];
  private readonly portOf: Int32Array;
  private readonly signal: Float64Array;
  private readonly noise: Float64Array;
  private readonly peak: Float64Array;

  constructor(columns: readonly Column[]) {
    this.labels = [...new Set(columns.map(({ port }) => port.name))];
    this.portOf = Int32Array.from(columns, ({ port }) => this.labels.indexOf(port.name));
    this.signal = new Float64Array(this.labels.length);
    this.noise = new Float64Array(this.labels.length);
    this.peak = new Float64Array(this.labels.length);
  }

  /** A value for which the reference is not finite has no error to measure, and is left out. */
  record(column: number, value: number, reference: number): void {
    if (!Number.isFinite(reference)) return;
    const port = this.portOf[column];
    const error = Number.isNaN(value) ? Number.POSITIVE_INFINITY : Math.abs(value - reference);
    this.signal[port] += reference * reference;
    this.noise[port] += error * error;
    if (error > this.peak[port]) this.peak[port] = error;
  }

  list(): OutputError[] {
    return this.labels.map((label, port) => {
      const [signal, noise] = [this.signal[port], this.noise[port]];
      // A reference that grew past what doubles can square is all error.
      const ratio = noise === 0 ? 0 : noise === signal ? 1 : noise / signal;
      return { label, errorDb: 10 * Math.log10(ratio), peak: this.peak[port] };
    });
  }
}
