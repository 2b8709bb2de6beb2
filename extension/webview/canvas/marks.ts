import { type Frame, type Mark, onScreen } from './scene.ts';

/** A sliver can still be hit from this many pixels away. */
const REACH = 3;

/** The mark nearest to a point of the screen, if any is in reach. */
export function markAt(marks: readonly Mark[], frame: Frame, x: number, y: number): Mark | undefined {
  let nearest: Mark | undefined;
  let least = REACH;
  for (const mark of marks) {
    const box = onScreen(frame, mark);
    const away = Math.max(box.x - x, x - box.x - box.width, box.y - y, y - box.y - box.height, 0);
    if (away <= least) [nearest, least] = [mark, away];
  }
  return nearest;
}

/** The mark that an arrow key leads to. One that lies to the side counts as farther. */
export function markToward(marks: readonly Mark[], frame: Frame, from: Mark, right: number, down: number): Mark {
  const origin = onScreen(frame, from);
  let [next, least] = [from, Number.POSITIVE_INFINITY];
  for (const mark of marks) {
    const box = onScreen(frame, mark);
    const dx = box.x + box.width / 2 - origin.x - origin.width / 2;
    const dy = box.y + box.height / 2 - origin.y - origin.height / 2;
    const ahead = dx * right + dy * down;
    const cost = ahead + 4 * Math.abs(dx * down + dy * right);
    if (ahead > 0.01 && cost < least) [next, least] = [mark, cost];
  }
  return next;
}

export const marksOf = (marks: readonly Mark[], ops: ReadonlySet<number>): Mark[] =>
  ops.size === 0 ? [] : marks.filter((mark) => mark.ops.some((op) => ops.has(op)));
