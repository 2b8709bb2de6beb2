import { render } from 'preact';
import type { Frame, Scene } from './scene.ts';

const SHAPE = ['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity', 'stroke-dasharray'];
const TEXT = [...SHAPE, 'font-family', 'font-size', 'font-weight', 'text-anchor', 'dominant-baseline', 'paint-order'];

/** The scene as a file of its own. The theme's colours are written out, since no style sheet goes with it. */
export function exportSvg(scene: Scene, frame: Frame): string {
  const { width, height } = frame;
  const holder = document.body.appendChild(document.createElement('div'));
  render(
    <svg class="drawing" role="img" width={width} height={height} viewBox={`0 0 ${width} ${height}`}>
      <title>Takt</title>
      <rect class="paper" width={width} height={height} />
      {scene.draw(frame, new Set())}
    </svg>,
    holder,
  );
  const shapes = [...holder.querySelectorAll('path, rect, circle, text, tspan')].map((shape) => {
    const style = getComputedStyle(shape);
    return {
      shape,
      values: (shape instanceof SVGTextContentElement ? TEXT : SHAPE).map((name) => style.getPropertyValue(name)),
    };
  });
  for (const { shape, values } of shapes) {
    for (const [index, value] of values.entries()) shape.setAttribute(TEXT[index], value);
  }
  const text = new XMLSerializer().serializeToString(holder.firstChild as Node);
  render(null, holder);
  holder.remove();
  // XML has no way to write most control characters, which a loop graph's names may hold.
  return `${text.replace(/(?![\t\n])\p{Cc}/gu, '\uFFFD')}\n`;
}
