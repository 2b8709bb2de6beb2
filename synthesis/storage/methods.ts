import { InputError } from '../input-error.ts';
import type { Search } from '../scheduling/search.ts';

export function refuseIntegerMethod({ method }: Search): void {
  if (method !== 'integer') return;
  throw new InputError('Method integer is for loops. For a kernel that runs once, use auto, heuristic or binary.');
}
