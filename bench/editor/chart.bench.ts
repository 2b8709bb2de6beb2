import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../../test/editor/chromium.ts';
import { type BenchSet, type Cell, mean, percentile, printTable } from '../table.ts';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const MODES = ['One iteration', 'Steady state', 'Overlapping'];

/** A transposed FIR filter of about this many operations, on eight adders and eight multipliers. */
const filterOf = (operations: number): string => `
  kernel fir on eight {
    const N = ${operations / 2}
    in x
    out y
    signal s[N]
    loop n {
      s[0][n] = 0.3 * x[n]
      for i in 1..<N { s[i][n] = s[i-1][n-1] + (0.3 + i / (8 * N)) * x[n] }
      y[n] = s[N-1][n]
    }
  }
  target eight { unit add: + latency 1 count 8  unit mul: * latency 2 count 8 }`;

/** Zooms in, pans and zooms out, with a turn of the wheel in every frame, and gives the time of each frame. */
function frameTimes(page: Page, frames: number, moving: boolean): Promise<number[]> {
  return page.getByRole('application').evaluate(
    async (surface, { frames, moving }) => {
      const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);
      const turns = [{ ctrlKey: true, deltaY: -12 }, { deltaX: 9 }, { ctrlKey: true, deltaY: 12 }];
      const times: number[] = [];
      let last = await nextFrame();
      for (let frame = 0; frame < frames; frame++) {
        const turn = turns[Math.floor((turns.length * frame) / frames)];
        if (moving) surface.dispatchEvent(new WheelEvent('wheel', { clientX: 400, clientY: 300, ...turn }));
        const now = await nextFrame();
        times.push(now - last);
        last = now;
      }
      return times;
    },
    { frames, moving },
  );
}

/** The processor time of all the browser's processes so far, in milliseconds. */
async function processorTime(page: Page): Promise<number> {
  const session = await (page.context().browser() as Browser).newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

async function measure(
  page: Page,
  folder: string,
  operations: number,
  frames: number,
): Promise<Record<string, Cell>[]> {
  const [source, report] = [join(folder, 'fir.takt'), join(folder, 'fir.html')];
  writeFileSync(source, filterOf(operations));
  execFileSync(process.execPath, [CLI, 'report', source, '-o', report, '--method', 'heuristic']);
  await page.goto(pathToFileURL(report).href);
  await page.getByText('Laying out').waitFor({ state: 'hidden' });
  await page.getByRole('tab', { name: 'Chart' }).click();
  const rows: Record<string, Cell>[] = [];
  for (const mode of ['at rest', ...MODES]) {
    if (mode !== 'at rest') await page.getByRole('tab', { name: mode }).click();
    const before = await processorTime(page);
    const times = await frameTimes(page, frames, mode !== 'at rest');
    const work = ((await processorTime(page)) - before) / frames;
    rows.push({
      operations,
      chart: mode,
      'frames/s': 1000 / mean(times),
      'p95 ms': percentile(times, 0.95),
      'CPU ms a frame': work,
    });
  }
  return rows;
}

export default {
  name: 'chart',
  description: 'Frame times of the chart while it is zoomed and panned, in Chromium',
  async run({ quick }) {
    const folder = mkdtempSync(join(tmpdir(), 'takt-chart-'));
    const browser = await launchChromium();
    try {
      const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
      const rows: Record<string, Cell>[] = [];
      for (const operations of [100, 2000]) rows.push(...(await measure(page, folder, operations, quick ? 60 : 240)));
      printTable(rows);
    } finally {
      await browser.close();
      rmSync(folder, { recursive: true, force: true });
    }
  },
} satisfies BenchSet;
