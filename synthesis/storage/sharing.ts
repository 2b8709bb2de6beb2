import { lifetimesOf, type Timing } from '../scheduling/measures.ts';
import { opId, type Problem } from '../scheduling/problem.ts';

/** The sets of two or more values that share a register. Requests that have a value in common become one set. */
export function sharingSets({ sharedRegisters = [] }: Problem): number[][] {
  const setOf = new Map<number, number[]>();
  for (const request of sharedRegisters) {
    const merged = [...new Set(request.flatMap((op) => setOf.get(op) ?? [op]))];
    for (const op of merged) setOf.set(op, merged);
  }
  return [...new Set(setOf.values())].filter((set) => set.length > 1);
}

/** The values that must share a register but are alive together; empty when there are none. */
export function sharingViolations(problem: Problem, schedule: Timing): string[] {
  const sets = sharingSets(problem);
  if (sets.length === 0) return [];
  const { birth, death } = lifetimesOf(problem, schedule);
  return sets.flatMap((set) => {
    const alive = set.filter((op) => birth[op] < death[op]).sort((a, b) => birth[a] - birth[b]);
    return alive.slice(1).flatMap((op, before) => {
      if (death[alive[before]] <= birth[op]) return [];
      const names = `${opId(problem, alive[before])} and ${opId(problem, op)}`;
      return `${names} share a register, but both are alive in cycle ${birth[op]}`;
    });
  });
}
