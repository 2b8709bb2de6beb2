export interface Unit {
  readonly name: string;
  readonly latency: number;
  /** Absent when there are as many as needed. */
  readonly count?: number;
  /** How many cycles one operation blocks an instance; at least 1. */
  readonly busy: number;
  /** A reservation table that replaces `busy`: for each stage, the cycles after its start in which an operation holds it. */
  readonly stages?: readonly (readonly number[])[];
}

export type Island = readonly [column: number, row: number];

export interface Islands {
  readonly columns: number;
  readonly rows: number;
  /** Segments crossed in a cycle. */
  readonly reach: number;
  /** Values in each direction on a segment in a cycle; absent for as many as needed. */
  readonly wires?: number;
  /** The most registers on an island. */
  readonly registers?: number;
  /** For each unit, the island of each instance. Empty for a unit that has no place, whose values need no transfer. */
  readonly at: readonly (readonly Island[])[];
}

export interface MemoryLimits {
  /** Words read, and words written, in a cycle. */
  readonly bandwidth: number;
  /** Words held on the chip. */
  readonly words: number;
  /** Consecutive addresses in a read; 1 for no bursts. */
  readonly burst: number;
}

export interface OffChipMemory extends MemoryLimits {
  /** The operations that stand for input words, in the order of their addresses. */
  readonly inputs: Int32Array;
  /** For each output word, the operation that it comes from, or -1 for a constant. */
  readonly outputs: Int32Array;
}

/** Each edge demands `start[to] + distance × period ≥ start[from] + latency + delay`. */
export interface Edges {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly distance: Int32Array;
  readonly delay: Int32Array;
  /** 1 where the edge carries no value. */
  readonly ordersOnly: Uint8Array;
}

/** The ids of the operations, packed so that millions need no string each. Read them with `opId`. */
export interface OpIds {
  readonly labels: readonly string[];
  readonly label: Int32Array;
  /** 0 for the operation that bears the label itself. */
  readonly step: Int32Array;
}

export const NO_DEADLINE = 0x7fffffff;

/** What every scheduler solves and the verifier judges. Plain data, so it crosses to a worker. */
export interface Problem {
  readonly name: string;
  /** Iterations do not overlap: the period is the length. */
  readonly once: boolean;
  readonly units: readonly Unit[];
  /** How many operations there are. */
  readonly size: number;
  readonly ids: OpIds;
  readonly unit: Int32Array;
  /** The earliest start. */
  readonly release: Int32Array;
  /** The latest finish, or `NO_DEADLINE`. */
  readonly deadline: Int32Array;
  readonly edges: Edges;
  readonly islands?: Islands;
  readonly memory?: OffChipMemory;
  /** Sets of operations whose values must be kept in one register. */
  readonly sharedRegisters?: readonly (readonly number[])[];
}

export function opId({ ids }: Problem, op: number): string {
  const label = ids.labels[ids.label[op]];
  return ids.step[op] === 0 ? label : `${label}.${ids.step[op]}`;
}

export const unitOf = (problem: Problem, op: number): Unit => problem.units[problem.unit[op]];

/** From this many edges on, a worker shares them, since a copy would double the memory. */
const SHARED_EDGES = 1_000_000;

export function emptyEdges(count: number): Edges {
  const buffer = (bytes: number): ArrayBufferLike =>
    new (count < SHARED_EDGES ? ArrayBuffer : SharedArrayBuffer)(bytes * count);
  return {
    from: new Int32Array(buffer(4)),
    to: new Int32Array(buffer(4)),
    distance: new Int32Array(buffer(4)),
    delay: new Int32Array(buffer(4)),
    ordersOnly: new Uint8Array(buffer(1)),
  };
}
