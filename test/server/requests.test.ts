import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { startEditor } from './editor.ts';
import { CONTESTED, FOUR_TAPS, loopOf, WAVE } from './kernels.ts';

const scratch = scratchFolder();
const editor = startEditor({ settings: { liveSolving: false } });
let jobs = 0;

const send = (method, subject, rest = {}) => editor.request(`takt/${method}`, { job: ++jobs, subject, ...rest });
const progress = () => editor.heard('takt/progress').filter(({ job }) => job === jobs);

async function done(...request) {
  const reply = await send(...request);
  expect(reply).toMatchObject({ status: 'done' });
  return reply.value;
}

test('the contents list kernels and pipelines, broken ones too', async () => {
  const { uri } = editor.open(`${WAVE}pipeline p { stage s at 0 }\nkernel half {`);
  const items = await editor.request('takt/contents', { uri });
  expect(items.map(({ kind, name }) => `${kind} ${name}`)).toEqual(['kernel lwdf', 'pipeline p', 'kernel half']);
});

describe('a schedule', () => {
  test('begins with the graph, ends with the result, and reaches the lens', async () => {
    const document = editor.open(`${loopOf(FOUR_TAPS)}\n${WAVE}`);
    const titles = async () => (await document.ask('codeLens')).map(({ command }) => command.title);
    expect(await titles()).toContain('period ≥ 2 · Schedule');
    expect((await done('schedule', document.subject('lwdf'))).result).toMatchObject({
      period: 2,
      length: 5,
      periodProven: true,
    });
    expect(progress()[0].schedule.name).toBe('lwdf');
    expect(progress()[0].schedule.result).toBeUndefined();
    expect(await titles()).toContain('period 2 · proven · 50 MS/s');
  });

  test('explains a period above the bounds', async () => {
    const { explanation } = await done('schedule', editor.open(CONTESTED).subject('contested'));
    expect(explanation).toMatch(/^Period ≥ 4: p and q compete for unit mul/);
  });

  test('of a broken, missing or closed kernel fails with the cause', async () => {
    const document = editor.open(WAVE.replace('* alpha', '* beta'));
    const { status, message, range } = await send('schedule', document.subject('lwdf'));
    expect([status, document.textOf(range), range.file]).toEqual(['failed', 'beta', document.uri]);
    expect(message).toContain("Unknown name 'beta'");
    expect((await send('schedule', document.subject('other'))).message).toContain('no usable kernel other');
    document.close();
    expect((await send('schedule', document.subject('lwdf'))).message).toContain('closed');
  });

  test('of a large kernel is unrolled only on request, with progress', async () => {
    const document = editor.open(loopOf('y[n] = sum(i in 1..26000, x[n-i] * x[n])'));
    expect(await document.lens()).toMatch(/^5\d,\d{3} operations · Schedule$/);
    expect((await done('schedule', document.subject('k'))).result.period).toBe(1);
    expect(progress()[0]).toMatchObject({ message: 'Unrolling', done: 0 });
    expect(await document.lens()).toMatch(/^period 1 · proven/);
    document.close();
  });
});

describe('a graph file', () => {
  const graph = (text, uri = 'file:///graphs/a%20b.json', resources = undefined) => ({
    kind: 'graph',
    uri,
    text,
    resources,
  });
  const ring = {
    format: 'loop-graph/1',
    units: { add: { latency: 3, count: 1 } },
    ops: [{ id: 's', unit: 'add' }],
    edges: [{ from: 's', to: 's', distance: 1 }],
  };

  test('in JSON is scheduled, and a fault in it has its place', async () => {
    expect(await done('schedule', graph(JSON.stringify(ring)))).toMatchObject({ name: 'a b', result: { period: 3 } });
    const broken = graph(JSON.stringify(ring).replace('"to":"s"', '\n"to":"t"'));
    expect(await send('schedule', broken)).toMatchObject({
      status: 'failed',
      range: { file: broken.uri, start: { line: 1 } },
    });
    expect(
      (await send('schedule', graph(JSON.stringify(ring).replace('"distance":1', '"distance":0')))).message,
    ).toMatch(/circuit s → s/i);
  });

  test('in GraphML needs its resources', async () => {
    const text = `<graphml><graph><node id="s"><data key="uses_resource">add</data></node>
      <edge source="s" target="s"><data key="distance">1</data></edge></graph></graphml>`;
    const resources = {
      uri: 'file:///g.xml',
      text: '<Resources><Resource name="add" latency="4" limit="1"/></Resources>',
    };
    expect((await done('schedule', graph(text, 'file:///g.graphml', resources))).result.period).toBe(4);
    expect((await send('schedule', graph(text, 'file:///g.graphml'))).message).toContain('resource file');
  });
});

test('Verilog links its lines to equations, and brings its test bench on request', async () => {
  const document = editor.open(WAVE);
  const { files, links } = await done('verilog', document.subject('lwdf'));
  expect(files.map(({ name }) => name)).toEqual(['lwdf.v']);
  const lines = files[0].text.split('\n');
  const logic = links
    .filter(({ source }) => document.textOf(source).startsWith('b[n]'))
    .flatMap(({ firstLine, lastLine }) => lines.slice(firstLine, lastLine + 1));
  expect(logic.join('\n')).toContain('b[n] = a[n] * alpha');
  const all = await done('verilog', document.subject('lwdf'), { everything: true });
  expect(all.files.map(({ name }) => name)).toEqual(['lwdf.v', 'lwdf_tb.v']);
});

test('a simulation reads a signal or a file, and a fault in the file has its place', async () => {
  const subject = editor.open(loopOf('y[n] = x[n] + x[n-1]')).subject('k');
  const fileOf = (text) => ({ kind: 'file', samples: 3, uri: pathToFileURL(scratch.write('in put.csv', text)).href });
  const output = async (stimulus) => JSON.stringify(await done('simulate', subject, { stimulus }));
  expect(await output({ kind: 'impulse', samples: 3, amplitude: 0.5 })).toContain('[0.5,0.5,0]');
  expect(await output(fileOf('x\n1\n2\n3\n'))).toContain('[1,3,5]');
  const stimulus = fileOf('x\n1\noops\n');
  expect(await send('simulate', subject, { stimulus })).toMatchObject({
    status: 'failed',
    range: { file: stimulus.uri, start: { line: 2 } },
  });
});

test('each explored point, written into the target, gives its period', async () => {
  const text = loopOf(FOUR_TAPS);
  const document = editor.open(text);
  const { points } = await done('explore', document.subject('k'));
  expect(points.map(({ period }) => period)).toEqual(expect.arrayContaining([4, 2, 1]));
  for (const { counts, period } of points) {
    document.edit(text);
    document.apply((await done('applyPoint', document.subject('k'), { counts })).changes[document.uri]);
    expect((await done('schedule', document.subject('k'))).result.period).toBe(period);
  }
});

test('islands have no lens to explore them, and a request says why', async () => {
  const rest = 'target t { islands 1 by 1 reach 1 { each: 1 mul, 1 add } }';
  const document = editor.open(loopOf(FOUR_TAPS, { on: 't', rest }));
  expect((await document.ask('codeLens')).slice(1).map(({ command }) => command.title)).toEqual([
    'Verilog',
    'Simulate',
  ]);
  const { message, range } = await send('explore', document.subject('k'));
  expect([message, document.textOf(range)]).toEqual([expect.stringContaining('a target without islands'), 'k']);
});

test('a pipeline is shown with its delays', async () => {
  const document = editor.open('pipeline p { stage mul at 0, 2  stage add at 1, 3 }');
  expect(JSON.stringify(await done('pipeline', document.subject('p', 'pipeline')))).toContain('every 2 cycles');
});
