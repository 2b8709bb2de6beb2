import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { GraphView, ScheduleView } from '../../../server/views/view-model.ts';
import { Canvas } from '../canvas/canvas.tsx';
import type { Scene, Size } from '../canvas/scene.ts';
import { Choice } from '../controls/choice.tsx';
import { graphScene } from './graph-scene.tsx';
import { useLayout } from './layout.ts';

/** More nodes than this cannot be read without zooming. */
const MOST_READABLE = 48;
const BLANK: Scene = { width: 1, height: 1, marks: [], draw: () => null };

function readableLevel(graphs: readonly GraphView[]): GraphView {
  const whole = graphs.filter(({ level }) => level !== 'Critical circuit' && level !== 'Units');
  const within = (most: number): GraphView | undefined => whole.find(({ nodes }) => nodes.length <= most);
  return within(MOST_READABLE) ?? within(4 * MOST_READABLE) ?? graphs[graphs.length - 1];
}

export function GraphPane({ view }: { view: ScheduleView }): VNode {
  const [level, setLevel] = useState<GraphView['level']>();
  const wanted = view.graphs.find((graph) => graph.level === level) ?? readableLevel(view.graphs);
  const holder = useRef<HTMLDivElement>(null);
  const pane = (): Size => {
    const surface = holder.current?.querySelector('.surface');
    return { width: surface?.clientWidth || 1, height: surface?.clientHeight || 1 };
  };
  const { graph, placed, notice } = useLayout(wanted, pane);
  // Until its own layout comes, a new graph leaves the last picture standing.
  const last = useRef(BLANK);
  last.current = useMemo(
    () => (graph === wanted && placed ? graphScene(view, graph, placed) : { ...last.current, marks: [] }),
    [view, wanted, graph, placed],
  );
  const levels = view.graphs.map((each) => each.level);
  return (
    <div class="holder" ref={holder}>
      <Canvas key={wanted.level} name="Graph" scene={last.current} notice={notice}>
        {levels.length > 1 ? (
          <Choice label="Detail" options={levels} value={wanted.level} onChange={setLevel} />
        ) : (
          <h2>Graph</h2>
        )}
        {wanted.nodes.some((node) => node.critical) && (
          <span class="key critical">{view.once ? 'critical path' : 'critical circuit'}</span>
        )}
      </Canvas>
    </div>
  );
}
