import type { Expression } from './netlist/index.ts';

/** The results of a datapath, and the handshake that they wait for. */
export interface Results {
  /** The cycle of an iteration in which `finished` is high and `data` is good. */
  readonly cycle: number;
  /** High when an iteration begins. */
  readonly accept: Expression;
  readonly finished: Expression;
  readonly data: Expression;
  readonly inValid: Expression;
  readonly outReady: Expression;
}

/** What keeps results until they are taken. */
export interface Outlet {
  /** Whether an iteration may begin. It comes from a register. */
  readonly ready: Expression;
  readonly valid: Expression;
  readonly data: Expression;
}
