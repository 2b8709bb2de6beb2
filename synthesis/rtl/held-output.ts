import type { Controller } from './controller.ts';
import { addClockEnable, and, enabledBits, not, or } from './netlist/index.ts';
import type { Outlet, Results } from './outlet.ts';

/** In a larger circuit a queue costs little, and an enable that reaches every register would slow the clock. */
const MOST_BITS = 1024;

/**
 * Whether the datapath built so far can wait with its results in `cycle`. At phase 0 it cannot, since it would have to
 * refuse a sample in the very cycle in which `out_ready` is low.
 */
export function canHold({ module, period }: Controller, cycle: number): boolean {
  return cycle % period !== 0 && enabledBits(module) <= MOST_BITS;
}

/** Offers the results where they were made. The whole datapath stands still until they are taken, and while idle. */
export function heldOutput(controller: Controller, results: Results): Outlet {
  const { module, phases } = controller;
  const { cycle, accept, finished, data, inValid, outReady } = results;
  const go = module.within(module.sections[0], () =>
    module.forward('go', 1, { comment: 'low while all waits for a sample, or for a result to be taken' }),
  );
  addClockEnable(module, go, { narrower: [accept, ...controller.lowAt([0, cycle])], wider: phases.advance });
  module.assign(go, and(or(not(phases.idle), inValid), or(not(finished), outReady)));
  return { ready: phases.first, valid: finished, data };
}
