import { type Cell, printTable } from '../table.ts';
import type { Run } from './loops.ts';

const familyOf = ({ name }: Run): string => name.split('-')[0];

/** A row for each family of loops and one for all, which counts the runs that pass each test. */
export function printByFamily(runs: readonly Run[], tests: Record<string, (run: Run) => boolean | undefined>): void {
  const row = (family: string, members: readonly Run[]): Record<string, Cell> => ({
    family,
    loops: members.length,
    ...Object.fromEntries(
      Object.entries(tests)
        .filter(([, test]) => runs.some((run) => test(run) !== undefined))
        .map(([head, test]) => [head, members.filter(test).length]),
    ),
    seconds: members.reduce((sum, { ms }) => sum + ms, 0) / 1000,
    'slowest, ms': Math.max(...members.map(({ ms }) => ms)),
  });
  const rows = [...new Set(runs.map(familyOf))].map((family) =>
    row(
      family,
      runs.filter((run) => familyOf(run) === family),
    ),
  );
  printTable([...rows, row('all', runs)]);
}

/** A row for each run, beside its reference. */
export function printRuns(runs: readonly Run[]): void {
  if (runs.length === 0) return;
  printTable(
    runs.map(({ name, period, periodProven, length, lengthProven, reference, ms }) => ({
      loop: name,
      period,
      'period proven': periodProven,
      'reference period': reference?.period,
      length,
      'length proven': lengthProven,
      'reference length': reference?.length,
      ms,
    })),
  );
}
