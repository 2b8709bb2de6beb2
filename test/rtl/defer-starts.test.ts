import { expect, test } from 'vitest';
import { problemOf } from '../../synthesis/graph/problem-of.ts';
import { seededRandom } from '../../synthesis/random.ts';
import { deferStarts } from '../../synthesis/scheduling/defer-starts.ts';
import { lengthOf, registersOf } from '../../synthesis/scheduling/measures.ts';
import { quickSchedule } from '../../synthesis/scheduling/schedule-loop.ts';
import { verify } from '../../synthesis/verify.ts';
import { designOf } from '../simulation/run.ts';
import { randomDesign } from './random-design.ts';

function deferred(design) {
  const { problem } = problemOf(design);
  const before = quickSchedule(problem).schedule;
  const after = { ...before, start: deferStarts(problem, before) };
  expect(verify(problem, after)).toEqual([]);
  expect(lengthOf(problem, after)).toBe(lengthOf(problem, before));
  return [before, after].map((schedule) => registersOf(problem, schedule));
}

test('a parallel filter keeps two registers for each tap, rather than a triangle of waiting products', () => {
  const text = 'kernel fir { in x  out y  loop n { y[n] = sum(i in 0..<64, (0.3 + i / 999) * x[n-i]) } }';
  expect(deferred(designOf(text))[1]).toBeLessThanOrEqual(2 * 64);
});

test('random loops stay valid, as long, and need no more registers', () => {
  const designs = Array.from({ length: 150 }, (_, seed) => randomDesign(seededRandom(seed), 'random'));
  const savings = designs
    .filter(({ once }) => !once)
    .map(deferred)
    .map(([before, after]) => before - after);
  expect(Math.min(...savings)).toBe(0);
  expect(Math.max(...savings)).toBeGreaterThan(0);
});
