import type { Island } from '../../scheduling/problem.ts';
import type { Fabric } from '../fabric.ts';

/** The islands that some mirroring or turning of the array, under which its units stay the same, maps to a lower one. */
export function redundantIslands({ grid, sites, sitesOf }: Fabric): number[] {
  const offers = new Array<string>(grid.size).fill('');
  for (const { island, unit, capacity } of sitesOf.flat().map((site) => sites[site])) {
    if (island >= 0) offers[island] += `${unit}×${capacity} `;
  }
  const images = Array.from({ length: grid.columns === grid.rows ? 8 : 4 }, (_, kind) =>
    offers.map((_, island) => {
      const [column, row] = grid.at(island);
      const image: Island = [kind & 1 ? grid.columns - 1 - column : column, kind & 2 ? grid.rows - 1 - row : row];
      return grid.indexOf(kind & 4 ? [image[1], image[0]] : image);
    }),
  );
  const symmetries = images.filter((image) => image.every((to, from) => offers[to] === offers[from]));
  return [...offers.keys()].filter((island) => symmetries.some((image) => image[island] < island));
}
