import { randomBelow } from '../../synthesis/random.ts';
import { randomDesign } from '../rtl/random-design.ts';

/** A random kernel that runs once, on random units, with few words and perhaps with bursts. */
export function randomChip(random, name) {
  let design = randomDesign(random, name);
  while (!design.once) design = randomDesign(random, name);
  const pick = (...choices) => choices[randomBelow(random, choices.length)];
  const memory = { bandwidth: pick(1, 2, 3), words: pick(3, 3, 4, 5, 8, 100), burst: pick(1, 1, 2, 3, 4) };
  return { ...design, sharedRegisters: undefined, target: { ...design.target, memory } };
}
