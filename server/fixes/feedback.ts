import { AstUtils } from 'langium';
import { type Access, type Equation, type Expression, isAccess } from '../../language/generated/ast.ts';
import { type Definition, isSignal, type Names } from '../../language/scoping/names.ts';

/** A signal that an expression reads, and about how many samples ago. */
export interface Read {
  readonly node: Access;
  readonly signal: Definition;
  readonly age: number;
}

/** An age that is not a plain number counts as 1, the most urgent that feedback can be. */
function ageOf({ indices }: Access): number {
  const time = indices.at(-1);
  if (time?.$type !== 'Chain') return 0;
  const [, delay, ...rest] = time.operands;
  return delay.$type === 'Literal' && rest.length === 0 ? delay.value : 1;
}

export function readsIn(names: Names, expression: Expression): Read[] {
  return AstUtils.streamAst(expression)
    .filter(isAccess)
    .toArray()
    .flatMap((node) => {
      const signal = names.definitionOf(node);
      return signal && isSignal(signal) ? { node, signal, age: ageOf(node) } : [];
    });
}

/** For an equation, how many samples its result takes to reach each signal. It goes by names, not by elements. */
export function feedbackOf(names: Names, equations: readonly Equation[]): (from: Equation) => Map<Definition, number> {
  const readers = new Map<Definition, { reader: Definition; age: number }[]>();
  for (const { left, value } of equations) {
    const reader = names.definitionOf(left) as Definition;
    for (const { signal, age } of readsIn(names, value)) {
      if (!readers.get(signal)?.push({ reader, age })) readers.set(signal, [{ reader, age }]);
    }
  }
  return ({ left }) => {
    const samples = new Map([[names.definitionOf(left) as Definition, 0]]);
    const queue = [...samples.keys()];
    for (const signal of queue) {
      for (const { reader, age } of readers.get(signal) ?? []) {
        const through = (samples.get(signal) as number) + age;
        if (through >= (samples.get(reader) ?? Number.POSITIVE_INFINITY)) continue;
        samples.set(reader, through);
        queue.push(reader);
      }
    }
    return samples;
  };
}
