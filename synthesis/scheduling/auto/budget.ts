import { volumeOf, type Windows } from '../modulo/windows.ts';

/** A search that pauses after each slice of work, so that several can take turns. It ends when all is proven. */
export type Task = Generator<void, void>;

const FIRST_SLICE = 10_000;
/** About a tenth of a second. */
export const LARGEST_SLICE = 1_000_000;
/** A model of this many start times takes about 200 MB. */
const LARGEST_VOLUME = 600_000;
const SLICE_PER_START = 2;

/** Ever larger amounts of work, so that easy problems meet every method early and hard ones seldom switch. */
export function* slices(): Generator<number, never> {
  for (let work = FIRST_SLICE; ; work = Math.min(LARGEST_SLICE, 2 * work)) yield work;
}

export const fitsInModel = (windows: Windows): boolean => volumeOf(windows) <= LARGEST_VOLUME;

/** A model is built only once cheaper methods have had about as much work as building it takes. */
export const isWorthModelling = (windows: Windows, work: number): boolean =>
  fitsInModel(windows) && Math.min(LARGEST_SLICE, SLICE_PER_START * volumeOf(windows)) <= work;
