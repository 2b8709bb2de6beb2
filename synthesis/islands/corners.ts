import { InputError } from '../input-error.ts';
import { loadOf } from '../scheduling/occupancy.ts';
import { type Fabric, partOf } from './fabric.ts';

interface Corner {
  readonly islands: readonly number[];
  /** Columns plus rows: the less, the more compact. */
  readonly girth: number;
}

/** The rectangles in the array's four corners, each read from its own corner, so that mirror images compare equal. */
function* rectanglesOf({ grid }: Fabric): Generator<Corner & { readonly columns: number }> {
  for (let columns = 1; columns <= grid.columns; columns++) {
    for (let rows = 1; rows <= grid.rows && columns * rows < grid.size; rows++) {
      for (let corner = 0; corner < 4; corner++) {
        const islands = Array.from({ length: columns * rows }, (_, index) => {
          const [column, row] = [index % columns, Math.floor(index / columns)];
          return grid.indexOf([
            corner & 1 ? grid.columns - 1 - column : column,
            corner & 2 ? grid.rows - 1 - row : row,
          ]);
        });
        yield { islands, columns, girth: columns + rows };
      }
    }
  }
}

/** Whether some islands have enough of every unit for a period. */
function suffice({ problem, sites, sitesOf, bounds }: Fabric, islands: ReadonlySet<number>, period: number): boolean {
  return sitesOf.every((choices, unit) => {
    const there = choices.filter((site) => sites[site].island < 0 || islands.has(sites[site].island));
    const capacity = there.reduce((sum, site) => sum + sites[site].capacity, 0);
    const ops = bounds.units.find((bound) => bound.unit === unit)?.ops ?? 0;
    return choices.length === 0 || (capacity > 0 && ops * loadOf(problem.units[unit]) <= capacity * period);
  });
}

/** The distinct corners of the array that have the units for a period, the most compact first. */
export function* cornersOf(fabric: Fabric, period: number): Generator<Fabric> {
  const offers = new Array<string>(fabric.grid.size).fill('');
  for (const { island, unit, capacity } of fabric.sites) if (island >= 0) offers[island] += `${unit}×${capacity} `;
  const seen = new Set<string>();
  const rectangles = [...rectanglesOf(fabric)].sort((a, b) => a.girth - b.girth || b.islands.length - a.islands.length);
  for (const { islands, columns } of rectangles) {
    const content = [columns, ...islands.map((island) => offers[island])].join();
    const chosen = new Set(islands);
    if (seen.has(content) || !suffice(fabric, chosen, period)) continue;
    seen.add(content);
    try {
      yield partOf(fabric, chosen);
    } catch (error) {
      // A deadline that this corner is too spread out for says nothing about the others.
      if (!(error instanceof InputError)) throw error;
    }
  }
}
