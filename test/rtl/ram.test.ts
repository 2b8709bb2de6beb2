import { expect, test } from 'vitest';
import { runTools } from '../support/icarus.ts';
import { provenHardware, ramsIn } from './hardware.ts';

const ONE_MULTIPLIER = 'target one { unit add: +, - latency 1 count 1  unit mul: * latency 2 count 1 }';

test('a delay of 48,000 samples is one block RAM, and reads as its initial value after a reset', async () => {
  const text = 'kernel echo { number int(8)  in x  out y  init y = 7  loop n { y[n] = x[n] + y[n-48000] } }';
  const [{ schedule, verilog }] = await provenHardware(text, { samples: 48_200 });
  expect(schedule.period).toBe(1);
  expect(ramsIn(verilog.text)).toEqual([47_999]);
  const log = runTools(
    [verilog],
    ['yosys', '-p', 'synth_ice40 -top echo -run :map_ffram; select -count t:SB_RAM40_4K', verilog.name],
  );
  expect(log.match(/(\d+) objects/)[1]).toBe('94');
});

test('the taps of a long line share its RAM', async () => {
  const [{ verilog }] = await provenHardware(
    `kernel echoes on one { in x  out y  loop n { y[n] = x[n-300] + 0.3 * x[n-301] + 0.2 * x[n-700] + x[n-1000] } }
    ${ONE_MULTIPLIER}`,
    { samples: 1200 },
  );
  expect(ramsIn(verilog.text).reduce((sum, depth) => sum + depth)).toBeLessThan(1010);
});

test('a long filter on one multiplier reads RAM and ROM, in either order of its taps', async () => {
  const filter = (name, tap) => `kernel ${name} on one {
    const h = [i in 0..<80: 0.3 + i / 999]
    in x  out y
    loop n { y[n] = sum(i in 0..<80, h[i] * x[n - ${tap}]) }
  }`;
  const kernels = await provenHardware(`${filter('up', 'i')} ${filter('down', '(79 - i)')} ${ONE_MULTIPLIER}`, {
    samples: 140,
  });
  for (const { schedule, verilog } of kernels) {
    expect(schedule.period).toBe(80);
    expect(ramsIn(verilog.text)).toEqual([128]);
    expect(verilog.text).toMatch(/mul0_b_rom \[0:79\]/);
    expect(verilog.text.match(/^ {2}reg \[17:0\]/gm).length).toBeLessThan(12);
  }
});

test('a RAM whose depth is no power of two wraps round', async () => {
  const [{ verilog }] = await provenHardware(
    `kernel spread on one { in x  out y  init x = 0.5  loop n { y[n] = sum(i in 1..20, 0.01 * i * x[n - 15 * i]) } }
    ${ONE_MULTIPLIER}`,
    { samples: 700 },
  );
  expect(ramsIn(verilog.text)).toEqual([301]);
});

test('the state of many channels goes into RAM', async () => {
  const [{ verilog }] = await provenHardware(
    `kernel resonator on one { channels 12  in x  out y  loop n { y[n] = x[n] + 1.2 * y[n-1] - 0.7 * y[n-2] } }
    ${ONE_MULTIPLIER}`,
  );
  expect(ramsIn(verilog.text)).toEqual([32]);
  expect(verilog.text).toMatch(/output wire \[3:0\] out_channel/);
});
