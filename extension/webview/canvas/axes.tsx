import type { VNode } from 'preact';
import { CHARACTER, fitted, shortNumber } from '../text.ts';
import { RULER } from './camera.ts';
import { clamp, type Frame, px, screenX, screenY } from './scene.ts';

/** Round numbers between two values, at least `gap` apart. */
export function ticksOf(from: number, to: number, gap: number): number[] {
  const power = 10 ** Math.floor(Math.log10(gap));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= gap) ?? 10);
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length: count || 0 }, (_, index) => Number(((first + index) * step).toPrecision(12)) + 0);
}

export function visibleRows(frame: Frame, count: number): number[] {
  const first = Math.max(0, Math.floor((RULER - frame.top) / frame.scaleY));
  const end = Math.min(count, Math.ceil((frame.height - frame.top) / frame.scaleY));
  return Array.from({ length: end - first }, (_, index) => first + index);
}

export const gutterFor = (names: readonly string[]): number =>
  clamp(names.reduce((most, name) => Math.max(most, name.length), 0) * CHARACTER + 22, 56, 130);

/** The horizontal axis of a scene of rows. */
export interface Axis {
  readonly name: string;
  readonly gutter: number;
  readonly extent: number;
  readonly rows: number;
  /** `cycles` are whole and last until the next, `samples` are whole, and `real` is any number. */
  readonly scale: 'cycles' | 'samples' | 'real';
}

function ticksOn(frame: Frame, { gutter, extent, scale }: Axis): number[] {
  const room = scale === 'real' ? 56 : 12 + CHARACTER * shortNumber(Math.round(extent)).length;
  const gap = Math.max(room / frame.scaleX, scale === 'real' ? 0 : 1);
  return ticksOf(
    (gutter - frame.left) / frame.scaleX,
    Math.min(extent, (frame.width - frame.left) / frame.scaleX),
    gap,
  );
}

/** The lines behind the rows. */
export function Grid({ frame, axis }: { frame: Frame; axis: Axis }): VNode {
  const right = px(Math.min(frame.width, screenX(frame, axis.extent)));
  const bottom = px(Math.min(frame.height, screenY(frame, axis.rows)));
  const across = visibleRows(frame, axis.rows).map((row) => `M${axis.gutter} ${px(screenY(frame, row + 1))}H${right}`);
  const down = ticksOn(frame, axis).map((tick) => `M${px(screenX(frame, tick))} ${RULER}V${bottom}`);
  return <path class="grid" d={[...across, ...down].join('')} />;
}

/** Covers what has been panned under the rows' names. */
export function Gutter({ frame, axis, names = [] }: { frame: Frame; axis: Axis; names?: readonly string[] }): VNode {
  return (
    <g>
      <rect class="paper" width={axis.gutter - 1} height={frame.height} />
      {visibleRows(frame, names.length).map((row) => (
        <text key={row} class="end" x={axis.gutter - 8} y={px(screenY(frame, row + 0.5))}>
          {fitted(names[row], axis.gutter - 12)}
        </text>
      ))}
    </g>
  );
}

export function Ruler({ frame, axis }: { frame: Frame; axis: Axis }): VNode {
  const ticks = ticksOn(frame, axis);
  const inCells = axis.scale === 'cycles' && ticks[1] - ticks[0] === 1;
  const named = ticks.filter((tick) => !inCells || tick < axis.extent);
  return (
    <g>
      <rect class="paper" width={frame.width} height={RULER} />
      <path class="axis" d={`M${axis.gutter} ${RULER - 0.5}H${px(screenX(frame, axis.extent))}`} />
      <text class="end faint" x={axis.gutter - 12} y={RULER / 2}>
        {axis.name}
      </text>
      {named.map((tick) => (
        <text key={tick} class="middle faint" x={px(screenX(frame, inCells ? tick + 0.5 : tick))} y={RULER / 2}>
          {shortNumber(tick)}
        </text>
      ))}
    </g>
  );
}
