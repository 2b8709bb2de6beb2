import { lengthOf } from '../scheduling/measures.ts';
import { timeIsUp } from '../scheduling/search.ts';
import { inquire } from './exact/inquiry.ts';
import { satEngine } from './exact/sat-engine.ts';
import type { Placement } from './fabric.ts';
import { type Frame, lengthFrame, routingFrame } from './frame.ts';
import { leastWires, routeOnFewestWires } from './routing/route.ts';
import type { Best, Standing } from './standing.ts';

/** For each wire that the exact method tries to save. */
const EFFORT = 8;
/** Beyond so many operations times islands, a new placement with all its routes is out of the exact method's reach. */
const LARGEST_REPLACED = 1000;

const wiresOf = ({ schedule }: Best): number => schedule.routing?.wires ?? 0;

function saveWires(standing: Standing, least: number, frameFor: (best: Placement) => Frame): void {
  const { fabric, search } = standing;
  for (let best = standing.best; best && wiresOf(best) > least && !timeIsUp(search); best = standing.best) {
    const limits = { wires: wiresOf(best) - 1, registers: fabric.islands.registers };
    const query = { fabric, frame: frameFor(best.placement), limits, near: best.placement };
    const answer = inquire(query, satEngine, search)(EFFORT);
    if (typeof answer === 'string' || !standing.offer(answer.placement, answer.transfers)) return;
    reroute(standing);
  }
}

/** The router's routes are direct where the exact method's may roam, so they are kept unless they need more wires. */
function reroute(standing: Standing): void {
  const { fabric, search, best } = standing;
  if (!best) return;
  const transfers = routeOnFewestWires(fabric, best.placement, fabric.islands, search);
  if (transfers) standing.offer(best.placement, transfers);
}

/**
 * Routes the best schedule on the fewest wires: by the router, and then exactly. If `mayMove`, it also looks for
 * another schedule that is as good and needs fewer.
 */
export function minimizeWires(standing: Standing, mayMove: boolean): void {
  const { problem, fabric, best } = standing;
  if (!best) return;
  reroute(standing);
  if (mayMove && problem.size * fabric.grid.size <= LARGEST_REPLACED) {
    saveWires(standing, 1, (placement) => lengthFrame(fabric, placement.period, lengthOf(problem, placement)));
  }
  const { placement } = standing.best ?? best;
  saveWires(standing, leastWires(fabric, placement), () => routingFrame(fabric, placement));
}
