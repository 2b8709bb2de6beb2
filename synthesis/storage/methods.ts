import { InputError } from '../input-error.ts';
import type { Impossible } from '../scheduling/schedule.ts';
import type { Search } from '../scheduling/search.ts';

/** The most variables that method `binary` hands to its solver. */
export const MOST_BINARY_VARIABLES = 200_000;

export function refuseIntegerMethod({ method }: Search): void {
  if (method !== 'integer') return;
  throw new InputError('Method integer is for loops. For a kernel that runs once, use auto, heuristic or binary.');
}

export function refuseLargeProgram({ method }: Search, variables: number): void {
  if (method !== 'binary' || variables <= MOST_BINARY_VARIABLES) return;
  const [needed, most] = [variables, MOST_BINARY_VARIABLES].map((count) => count.toLocaleString('en-US'));
  throw new InputError(
    `Method binary would need about ${needed} variables here, and takes ${most} at most. Use auto or heuristic.`,
  );
}

export function tooShort(period: number, lowerBound: number): Impossible {
  const reason = `A kernel that runs once has its length as its period, and this one needs at least ${lowerBound} cycles, not ${period}.`;
  return { status: 'impossible', reason };
}
