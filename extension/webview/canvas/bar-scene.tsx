import type { ComponentChildren, VNode } from 'preact';
import { CHARACTER, fitted } from '../text.ts';
import { type Axis, Grid, Gutter, gutterFor, Ruler } from './axes.tsx';
import { type Box, boxPath, type Frame, isVisible, type Mark, onScreen, px, type Scene } from './scene.ts';

export interface Bar extends Mark {
  /** From the fullest to the shortest; the first that fits is drawn. */
  readonly labels: readonly string[];
  readonly colour: string;
  readonly critical: boolean;
  /** Cycles after its end, drawn faintly. */
  readonly tail: number;
}

export interface BarChart {
  readonly rows: readonly string[];
  readonly cycles: number;
  readonly bars: readonly Bar[];
  readonly overlay?: (frame: Frame, selected: ReadonlySet<number>) => ComponentChildren;
}

/** Bars narrower than this lose their outlines, which would hide their colour and are slow to paint. */
const LEAST_OUTLINED = 5;
const LEAST_UPRIGHT = 12;

export const barBox = (row: number, start: number, cycles: number): Box => ({
  x: start,
  y: row + 0.12,
  width: cycles,
  height: 0.76,
});

/** The first label that fits in the box, across or upright. */
function drawLabel(labels: readonly string[], { x, y, width, height }: Box): VNode[] {
  const [across, upright] = [width - 4, width >= LEAST_UPRIGHT ? height - 2 : 0];
  const label =
    labels.find((text) => text.length * CHARACTER <= Math.max(across, upright)) ?? fitted(labels[0], across);
  if (!label) return [];
  const turn = label.length * CHARACTER > across && label.length > 1 ? ' rotate(-90)' : '';
  return [
    <text class="middle" transform={`translate(${px(x + width / 2)} ${px(y + height / 2)})${turn}`}>
      {label}
    </text>,
  ];
}

/** All bars of one look share one path, so that thousands take a handful of elements. */
function drawBars(frame: Frame, gutter: number, bars: readonly Bar[]): VNode {
  const paths = new Map<string, string>();
  const add = (look: string, box: Box): unknown => paths.set(look, (paths.get(look) ?? '') + boxPath(box));
  const texts: VNode[] = [];
  for (const bar of bars) {
    const { x, y, width, height } = onScreen(frame, bar);
    const tail = bar.tail * frame.scaleX;
    if (!isVisible(frame, { x, y, width: width + tail, height })) continue;
    if (tail >= 2) add(`tail ${bar.colour}`, { x: x + width, y: y + height - 3, width: tail - 1, height: 3 });
    if (width < LEAST_OUTLINED) {
      add(bar.critical ? 'sliver critical' : `sliver ${bar.colour}`, { x, y, width: Math.max(0.8 * width, 1), height });
      continue;
    }
    add(`shape ${bar.colour}${bar.critical ? ' critical' : ''}`, { x: x + 1, y, width: width - 2, height });
    const from = Math.max(x, gutter);
    texts.push(...drawLabel(bar.labels, { x: from, y, width: Math.min(x + width, frame.width) - from, height }));
  }
  const layer = (look: string): number => (look.startsWith('tail') ? 0 : 1 + Number(look.endsWith('critical')));
  const layers = [...paths].sort(([a], [b]) => layer(a) - layer(b));
  return (
    <g>
      {layers.map(([look, path]) => (
        <path key={look} class={look} d={path} />
      ))}
      <g>{texts}</g>
    </g>
  );
}

export function barScene({ rows, cycles, bars, overlay }: BarChart): Scene {
  const gutter = gutterFor(rows);
  const axis: Axis = { name: 'cycle', gutter, extent: Math.max(1, cycles), rows: rows.length, scale: 'cycles' };
  return {
    width: axis.extent,
    height: Math.max(1, rows.length),
    rows: { gutter, leastHeight: 17, mostHeight: 40 },
    marks: bars,
    draw: (frame, selected) => (
      <>
        <Grid frame={frame} axis={axis} />
        {drawBars(frame, gutter, bars)}
        {overlay?.(frame, selected)}
        <Gutter frame={frame} axis={axis} names={rows} />
        <Ruler frame={frame} axis={axis} />
      </>
    ),
  };
}
