import Elk, { type ElkNode, type LayoutOptions } from 'elkjs/lib/elk-api.js';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { EdgeView, GraphNode, GraphView } from '../../../server/views/view-model.ts';
import type { Size } from '../canvas/scene.ts';
import { embedded } from '../host.ts';
import { CHARACTER, fitted } from '../text.ts';

export const NODE_HEIGHT = 26;
/** Beyond this many nodes and edges, a plainer layout saves many seconds. */
const MOST_FOR_CARE = 600;
const READABLE_SCALE = 0.75;

export const captionOf = (node: GraphNode): string => fitted(node.label, 170);
export const badgeWidth = ({ symbol }: GraphNode): number => (symbol ? 14 + CHARACTER * symbol.length : 0);

export const delayLabel = ({ distance }: EdgeView): string =>
  `z⁻${[...String(distance)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]).join('')}`;

function elkGraph({ nodes, edges }: GraphView, options: LayoutOptions = {}): ElkNode {
  const careful = nodes.length + edges.length <= MOST_FOR_CARE;
  return {
    id: 'graph',
    layoutOptions: {
      'elk.algorithm': 'layered',
      'elk.direction': 'RIGHT',
      'elk.padding': '[top=4,left=4,bottom=4,right=4]',
      'elk.edgeRouting': careful ? 'ORTHOGONAL' : 'POLYLINE',
      'elk.edgeLabels.inline': 'true',
      'elk.spacing.nodeNode': '18',
      'elk.layered.spacing.nodeNodeBetweenLayers': '22',
      'elk.layered.thoroughness': careful ? '10' : '1',
      'elk.layered.layering.strategy': careful ? 'NETWORK_SIMPLEX' : 'LONGEST_PATH',
      'elk.layered.nodePlacement.strategy': careful ? 'NETWORK_SIMPLEX' : 'SIMPLE',
      ...options,
    },
    children: nodes.map((node, index) => ({
      id: `n${index}`,
      width: Math.ceil(badgeWidth(node) + captionOf(node).length * CHARACTER + 16),
      height: NODE_HEIGHT,
    })),
    edges: edges.map((edge, index) => {
      const text = delayLabel(edge);
      const label = { text, width: text.length * CHARACTER + 4, height: 14 };
      return {
        id: `e${index}`,
        sources: [`n${edge.from}`],
        targets: [`n${edge.to}`],
        labels: edge.distance > 0 ? [{ ...label, layoutOptions: { 'elk.edgeLabels.inline': 'true' } }] : [],
        // Only an edge through a delay should point backward.
        layoutOptions: { 'elk.layered.priority.direction': edge.distance > 0 ? '0' : '20' },
      };
    }),
  };
}

let workerUrl: string | undefined;
/** A worker with no job. One that is still busy when its job is dropped gets ended instead. */
let idle: InstanceType<typeof Elk> | undefined;

function startWorker(): InstanceType<typeof Elk> {
  workerUrl ??= URL.createObjectURL(new Blob([embedded<string>('layout-worker')], { type: 'text/javascript' }));
  return new Elk({ algorithms: ['layered'], workerFactory: () => new Worker(workerUrl as string) });
}

async function layOut(graph: ElkNode, signal: AbortSignal): Promise<ElkNode> {
  const elk = idle ?? startWorker();
  idle = undefined;
  const end = (): void => elk.terminateWorker();
  signal.addEventListener('abort', end);
  try {
    return await elk.layout(graph);
  } finally {
    signal.removeEventListener('abort', end);
    if (idle) end();
    else idle = elk;
  }
}

/** From left to right. Where that is too small to read, downward or in several rows if either is clearly larger. */
async function bestLayout(graph: GraphView, pane: Size, signal: AbortSignal): Promise<ElkNode> {
  const scaleOf = ({ width = 1, height = 1 }: ElkNode): number => Math.min(pane.width / width, pane.height / height);
  const others: LayoutOptions[] = [
    { 'elk.direction': 'DOWN' },
    { 'elk.layered.wrapping.strategy': 'MULTI_EDGE', 'elk.aspectRatio': String(pane.width / pane.height) },
  ];
  let best = await layOut(elkGraph(graph), signal);
  for (const options of others) {
    if (scaleOf(best) >= READABLE_SCALE || graph.nodes.length + graph.edges.length > MOST_FOR_CARE / 2) break;
    const other = await layOut(elkGraph(graph, options), signal).catch(() => best);
    if (scaleOf(other) > 1.25 * scaleOf(best)) best = other;
  }
  return best;
}

export interface Layout {
  /** The graph that `placed` belongs to: the last one laid out, while a new one is under way. */
  readonly graph?: GraphView;
  readonly placed?: ElkNode;
  readonly notice?: string;
}

/** Lays a graph out in a worker, to suit a pane of this size. */
export function useLayout(graph: GraphView, pane: () => Size): Layout {
  const shape = useMemo(() => JSON.stringify(elkGraph(graph)), [graph]);
  const [done, setDone] = useState<Layout & { shape?: string }>({});
  useEffect(() => {
    const job = new AbortController();
    bestLayout(graph, pane(), job.signal).then(
      (placed) => setDone({ shape, graph, placed }),
      () => setDone({ shape, notice: 'This graph could not be laid out. Choose a coarser level.' }),
    );
    return () => job.abort();
  }, [shape]);
  return done.shape === shape ? { ...done, graph } : { ...done, notice: 'Laying out…' };
}
