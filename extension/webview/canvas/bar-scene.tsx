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
/** The most pixels that one path spans. */
const TILE = 256;
/** More bars than this lose their labels and tails while they move. */
const MOST_IN_MOTION = 150;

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

/** On whole pixels, which are sharp and quick to paint. */
function snapped({ x, y, width, height }: Box): Box {
  const [left, top] = [Math.round(x), Math.round(y)];
  return { x: left, y: top, width: Math.round(x + width) - left, height: Math.round(y + height) - top };
}

/** Neighbours of one look share a path: an element for each bar is slow to update, and one for all is slow to paint. */
function drawBars(frame: Frame, gutter: number, bars: readonly Bar[]): VNode {
  const visible = bars.filter((bar) =>
    isVisible(frame, onScreen(frame, { x: bar.x, y: bar.y, width: bar.width + bar.tail, height: bar.height })),
  );
  const isHurried = frame.isMoving && visible.length > MOST_IN_MOTION;
  const paths = new Map<string, { look: string; path: string }>();
  function add(look: string, box: Box): void {
    const key = `${look} ${box.y} ${Math.floor(box.x / TILE)}`;
    paths.set(key, { look, path: (paths.get(key)?.path ?? '') + boxPath(box) });
  }
  const texts: VNode[] = [];
  for (const bar of visible) {
    const { x, y, width, height } = snapped(onScreen(frame, bar));
    const tail = Math.round(bar.tail * frame.scaleX);
    if (tail >= 2 && !isHurried)
      add(`tail ${bar.colour}`, { x: x + width, y: y + height - 3, width: tail - 1, height: 3 });
    if (bar.width * frame.scaleX < LEAST_OUTLINED) {
      add(bar.critical ? 'sliver critical' : `sliver ${bar.colour}`, {
        x,
        y,
        width: width > 2 ? width - 1 : width || 1,
        height,
      });
      continue;
    }
    add(`shape ${bar.colour}${bar.critical ? ' critical' : ''}`, { x: x + 1, y, width: width - 2, height });
    const from = Math.max(x, gutter);
    if (!isHurried)
      texts.push(...drawLabel(bar.labels, { x: from, y, width: Math.min(x + width, frame.width) - from, height }));
  }
  const layer = (look: string): number => (look.startsWith('tail') ? 0 : 1 + Number(look.endsWith('critical')));
  const layers = [...paths].sort(([, a], [, b]) => layer(a.look) - layer(b.look));
  return (
    <g shape-rendering="crispEdges">
      {layers.map(([key, { look, path }]) => (
        <path key={key} class={look} d={path} />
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
