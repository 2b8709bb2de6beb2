import { describe, expect, test } from 'vitest';
import { eventually, startEditor } from './editor.ts';
import { CONTESTED, loopOf, WAVE } from './kernels.ts';

const editor = startEditor();
const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };

describe('diagnostics', () => {
  test('follow each edit, and go when the document is closed', async () => {
    const document = editor.open(WAVE.replace('* alpha', '* alpah'));
    const [error] = await document.diagnostics();
    expect(error).toMatchObject({ severity: 1, code: 'unknown-name', source: 'takt' });
    expect(document.textOf(error.range)).toBe('alpah');
    document.edit(WAVE);
    const [bound] = await document.diagnostics();
    expect(bound).toMatchObject({ severity: 3, message: expect.stringMatching(/^Period ≥ 2/) });
    expect(bound.relatedInformation[0].location.uri).toBe(document.uri);
    document.close();
    await eventually(() =>
      expect(editor.heard('textDocument/publishDiagnostics').at(-1)).toEqual({ uri: document.uri, diagnostics: [] }),
    );
  });

  test('fade an unused signal', async () => {
    const diagnostics = await editor.open(loopOf('y[n] = x[n]  spare[n] = x[n] + 1')).diagnostics();
    expect(diagnostics.find(({ code }) => code === 'unused-signal').tags).toEqual([1]);
  });

  test('name the operations that compete when neither bound explains the period', async () => {
    const document = editor.open(CONTESTED.replace('in x', 'require period <= 3\n  in x'));
    await eventually(async () =>
      expect((await document.diagnostics()).map(({ code }) => code)).toContain('contention'),
    );
    const diagnostics = await document.diagnostics();
    const contention = diagnostics.find(({ code }) => code === 'contention');
    expect(contention.message).toMatch(/^Period 4: p and q compete for unit mul \(1 instance\)/);
    expect(contention.relatedInformation.map(({ location }) => document.textOf(location.range))).toEqual([
      'y[n-1] * 0.3',
      'y[n-1] * 0.7',
    ]);
    expect(diagnostics.filter(({ severity }) => severity === 1)).toMatchObject([
      { code: 'unmet-requirement', message: expect.stringContaining('the period is 4') },
    ]);
  });

  test('come with the critical circuit', async () => {
    const document = editor.open(WAVE);
    await document.diagnostics();
    const { critical } = await eventually(
      () => editor.heard('takt/analysed').find(({ uri }) => uri === document.uri) ?? expect.unreachable(),
    );
    expect(critical.map((range) => document.textOf(range))).toEqual(['x[n] - c[n-2]', 'a[n] * alpha', 'b[n] + x[n]']);
  });
});

describe('once a kernel is solved', () => {
  test('the lens gives the result, and the editor is told to ask again', async () => {
    const document = editor.open(WAVE);
    expect(await document.solved()).toBe('period 2 · proven · 50 MS/s');
    expect((await document.ask('codeLens'))[0].command).toMatchObject({
      command: 'takt.schedule',
      arguments: [document.subject('lwdf')],
    });
    await eventually(() => expect(editor.heard('workspace/codeLens/refresh')).not.toEqual([]));
    document.edit(`// Another comment.\n${WAVE.replace('0.375', '0.3')}`);
    expect(await document.lens()).toBe('period 2 · proven · 50 MS/s');
  });

  test('hints and hovers give cycles, units and slack', async () => {
    const document = editor.open(loopOf('p[n] = x[n] * 0.3\n    q[n] = x[n] + 1\n    y[n] = p[n] + q[n] + y[n-1]'));
    await document.solved();
    const hints = await document.ask('inlayHint', { range: EVERYWHERE });
    expect(hints[0]).toMatchObject({ label: 'cycle 0', position: document.at('0.3|') });
    expect(hints[2].label).toBe('cycles 2–3');
    const hover = async (piece) => (await document.askAt('hover', piece)).contents.value;
    expect(await hover('p[n] +')).toContain('signal p: fixed(18, 14)');
    expect(await hover('p[n] +')).toContain('range -8 to 7.999939');
    expect(await hover('p[n] +')).toContain('unit mul #0 · starts in cycle 0 · ready in cycle 2 · slack 0');
    const start = Number(hints[1].label.split(' ')[1]);
    expect(await hover('q[n] =')).toContain(`slack ${1 - start}`);
    expect(await hover('+ y[n-1]')).toMatch(/starts in cycle 3 .* on the critical circuit/);
    expect(await hover('+ q[n]')).not.toContain('critical');
  });

  test('an equation without operations is marked as wiring', async () => {
    const document = editor.open(loopOf('y[n] = x[n-1] * 2'));
    await document.solved();
    expect(await document.ask('inlayHint', { range: EVERYWHERE })).toMatchObject([{ label: 'wiring' }]);
  });

  test('one broken kernel does not silence another', async () => {
    const document = editor.open(`${WAVE}\nkernel half {\n  in x\n  out y\n  y = x +\n`);
    await document.solved();
    expect((await document.ask('codeLens')).at(-1).command.title).toBe('has errors');
  });
});

test('a hover shows values, built-ins and comments, the last as plain text', async () => {
  const document = editor.open(loopOf('y[n] = abs(x[n]) * h[1]', { head: 'const h = [1/4, 1/3] // see ![a](b) <b>' }));
  const hover = async (piece) => (await document.askAt('hover', piece)).contents.value;
  expect(await hover('h[1]')).toBe('```takt\nconst h[2] = [0.25, 0.3333333]\n```\n\nsee \\!\\[a\\](b) \\<b\\>');
  expect(await hover('kernel |k')).toBe('```takt\nkernel k\n```');
  expect(await hover('abs')).toContain('The magnitude.');
  expect(await hover('loop')).toContain('every sample');
});

test('definitions, references and highlights respect scopes', async () => {
  const document = editor.open(`${WAVE}\n${loopOf('c[n] = x[n]  y[n] = c[n-1]')}`);
  expect((await document.askAt('definition', 'c[n-2]')).range.start).toEqual(document.at('c[n] = b'));
  expect((await document.askAt('definition', 'on small|')).range.start).toEqual(document.at('target |small'));
  expect((await document.askAt('implementation', 'out |y'))[0].range.start).toEqual(document.at('y[n] ='));
  const lines = async (includeDeclaration) =>
    (await document.askAt('references', 'c[n-2]', { context: { includeDeclaration } })).map(
      ({ range }) => range.start.line,
    );
  expect(await lines(true)).toEqual([9, 7, 10]);
  expect(await lines(false)).toEqual([7, 10]);
  expect((await document.askAt('documentHighlight', 'c[n-1]')).map(({ kind }) => kind)).toEqual([3, 2]);
});

test('the outline and the folds follow the blocks', async () => {
  const document = editor.open(`// One.\n${WAVE}`);
  const names = (symbols) =>
    symbols.map(({ name, children }) => (children.length > 0 ? { [name]: names(children) } : name));
  expect(names(await document.ask('documentSymbol'))).toEqual([
    { lwdf: ['alpha', 'x', 'y', { 'loop n': ['a[n]', 'b[n]', 'c[n]', 'd[n]', 'y[n]'] }] },
    { small: ['add', 'mul'] },
  ]);
  expect((await document.ask('foldingRange')).map(({ startLine, endLine }) => [startLine, endLine])).toEqual([
    [0, 1],
    [2, 13],
    [7, 12],
    [16, 18],
  ]);
});

test('names are coloured by their meaning, even those spelled like keywords', async () => {
  const document = editor.open('kernel k { const count = pi  in rate  out y  y = abs(rate) * count }');
  const { tokenTypes, tokenModifiers } = (await editor.initialized).capabilities.semanticTokensProvider.legend;
  const { data } = await document.ask('semanticTokens/full');
  const found = [];
  for (let index = 0, column = 0; index < data.length; index += 5) {
    column += data[index + 1];
    const modifiers = tokenModifiers.filter((_, bit) => data[index + 4] & (1 << bit));
    found.push(
      [document.text.slice(column, column + data[index + 2]), tokenTypes[data[index + 3]], ...modifiers].join(' '),
    );
  }
  expect(found).toEqual([
    'k class declaration',
    'count variable declaration readonly',
    'pi variable readonly defaultLibrary',
    'rate parameter declaration',
    'y property declaration',
    'y property',
    'abs function defaultLibrary',
    'rate parameter',
    'count variable readonly',
  ]);
});
