import { expect, test } from 'vitest';
import { checkStructure, hardwareFaults, lint } from '../support/icarus.ts';
import { randomCase } from './random-case.ts';

// TAKT_RANDOM_KERNELS=3000 runs more. A kernel's name holds its seed.
const COUNT = Number(process.env.TAKT_RANDOM_KERNELS ?? 40);
const BATCH = 20;

test.each(Array.from({ length: Math.ceil(COUNT / BATCH) }, (_, batch) => batch * BATCH))(
  'random kernels on random targets match the simulator under stalls, and are clean (from seed %i)',
  async (first) => {
    const cases = await Promise.all(Array.from({ length: BATCH }, (_, index) => randomCase(first + index)));
    const files = cases.map(({ verilog }) => verilog);
    expect(hardwareFaults(cases)).toEqual([]);
    expect(lint(files)).toBe('');
    expect(checkStructure(files)).toBe('');
  },
);
