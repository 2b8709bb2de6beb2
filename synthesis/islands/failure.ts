import { counted } from '../scheduling/bounds/wording.ts';
import { describeLimit } from '../scheduling/bounds.ts';
import type { Impossible, Undecided } from '../scheduling/schedule.ts';
import { islandName } from './grid.ts';
import { Router } from './routing/router.ts';
import type { Standing } from './standing.ts';

const PATIENCE = 10;

/** What stood in the way of the best placement that did not route, and the limits with which it does. */
function crowding({ fabric, crowded, search }: Standing): string {
  if (!crowded) return '';
  const { grid, islands } = fabric;
  const router = new Router(fabric, crowded);
  const { wires, registers } = router;
  const sentences: string[] = [];
  const cures = new Map<string, string>();
  while (!router.negotiate(PATIENCE, search)) {
    const [segment, island] = [wires.fullest(), registers.fullest()];
    if (segment.values > wires.capacity) {
      const ends = [segment.place >> 2, grid.across[segment.place]].map((end) => islandName(grid.at(end)));
      sentences[0] = `The segment ${ends.join(' → ')} is crowded with ${counted(islands.wires ?? 0, 'wire')}.`;
      cures.set('wires', `\`wires ${++wires.capacity}\``);
    } else {
      const name = islandName(grid.at(island.place));
      sentences[1] = `The island ${name} is crowded with ${counted(islands.registers ?? 0, 'register')}.`;
      registers.capacity += Math.ceil((island.values - registers.capacity) / 2);
      cures.set('registers', `\`registers ${registers.capacity}\``);
    }
  }
  if (cures.size === 0) return '';
  return ` ${sentences.filter(Boolean).join(' ')} Period ${crowded.period} works with ${[...cures.values()].join(' and ')}.`;
}

/** Why a search has no schedule. `isHopeless` says that it is proven that no period has one. */
export function failureOf(standing: Standing, isHopeless: boolean): Impossible | Undecided {
  const { fabric, search, lowerBound } = standing;
  const { period } = search;
  const { bounds } = fabric;
  if (period !== undefined && period < bounds.period) {
    const limit = describeLimit(fabric.problem, bounds.limit);
    const reason = `Period ${period} is too short: ${limit}, counting the way between islands. Try ${lowerBound} or more.`;
    return { status: 'impossible', reason };
  }
  if (isHopeless) {
    return {
      status: 'impossible',
      reason: `No placement on these islands meets the deadlines.${crowding(standing) || ' Move them later.'}`,
    };
  }
  if (period !== undefined && standing.isRuledOut(period)) {
    const cure = crowding(standing) || ' Try a longer period, or put the units nearer to each other.';
    return { status: 'impossible', reason: `No placement on these islands has period ${period}.${cure}` };
  }
  const wanted = period === undefined ? 'No schedule' : `No schedule of period ${period}`;
  return { status: 'undecided', lowerBound, reason: `${wanted} was found.${crowding(standing)}` };
}
