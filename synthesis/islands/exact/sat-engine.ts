import { Solver } from '../../scheduling/sat/solver.ts';
import type { Engine, Literal } from './formula.ts';

/** The solver's work for each unit of effort. */
const WORK = 300_000;

export const satEngine: Engine = ({ variables, clauses, counts, hints }, { stopAt }) => {
  const solver = new Solver();
  const own = Array.from({ length: variables }, () => solver.newVariable());
  const translate = (literal: Literal): number => (literal > 0 ? own[literal - 1] : own[-literal - 1] ^ 1);
  for (const clause of clauses) solver.addClause(clause.map(translate));
  for (const { literals, most } of counts) solver.atMost(literals.map(translate), most);
  for (const hint of hints) solver.prefer(translate(hint));
  return (effort) => {
    const verdict = solver.solve({ work: WORK * effort, stopAt });
    if (verdict === 'satisfiable') return (literal) => solver.isTrue(translate(literal));
    return verdict === 'unsatisfiable' ? 'refuted' : 'open';
  };
};
