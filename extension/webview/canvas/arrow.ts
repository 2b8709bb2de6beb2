import { px } from './scene.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

const CORNER = 7;

/** The point on the way from `from` to `to` that lies `distance` along, or halfway if that is nearer. */
function toward(from: Point, to: Point, distance: number): Point {
  const part = Math.min(0.5, distance / (Math.hypot(to.x - from.x, to.y - from.y) || 1));
  return { x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part };
}

const spell = ({ x, y }: Point): string => `${px(x)} ${px(y)}`;

/** A line through the points, with rounded corners. */
export function linePath(points: readonly Point[]): string {
  const steps = points.map((point, index) => {
    if (index === 0) return `M${spell(point)}`;
    if (index === points.length - 1) return `L${spell(point)}`;
    const [before, after] = [toward(point, points[index - 1], CORNER), toward(point, points[index + 1], CORNER)];
    return `L${spell(before)}Q${spell(point)} ${spell(after)}`;
  });
  return steps.join('');
}

/** The triangle at the end of a line. */
export function headPath(points: readonly Point[]): string {
  const [from, tip] = points.slice(-2);
  const angle = Math.atan2(from.y - tip.y, from.x - tip.x);
  const barb = (turn: number): string =>
    spell({ x: tip.x + 7 * Math.cos(angle + turn), y: tip.y + 7 * Math.sin(angle + turn) });
  return `M${spell(tip)}L${barb(0.45)}L${barb(-0.45)}z`;
}
