import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { eventually, startEditor } from './editor.ts';
import { FOUR_TAPS, loopOf, WAVE } from './kernels.ts';

const scratch = scratchFolder();
const editor = startEditor({ root: pathToFileURL(scratch.folder).href });
const save = (name, text) => pathToFileURL(scratch.write(name, text)).href;
const board = (count) => `target board {\n  unit mul: * latency 2 count ${count}\n}\n`;
const user = (path, equation = FOUR_TAPS) => `import "${path}"\n${loopOf(equation, { on: 'board' })}`;
const says = (document, pattern) =>
  eventually(async () => expect((await document.diagnostics())[0].message).toMatch(pattern));

test('a document is checked again when its import is created, edited unsaved, or closed', async () => {
  const document = editor.open(user('./board.takt'), save('watched/main.takt', ''));
  expect((await document.diagnostics())[0].code).toBe('bad-import');
  const uri = save('watched/board.takt', board(1));
  editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 1 }] });
  await says(document, /^Period ≥ 4/);
  const imported = editor.open(board(2), uri);
  await says(document, /^Period ≥ 2/);
  imported.close();
  await says(document, /^Period ≥ 4/);
  expect((await document.askAt('definition', 'on |board')).uri).toBe(uri);
  expect((await document.ask('documentLink'))[0].target).toBe(uri);
});

test('an untitled document imports from the workspace, and paths are completed', async () => {
  save('paths/board.takt', board(1));
  await says(editor.open(user('paths/board.takt')), /^Period ≥ 4/);
  const document = editor.open('import "./b"', save('paths/main.takt', ''));
  const item = (await document.askAt('completion', './b|')).find(({ label }) => label === './board.takt');
  expect(document.apply([item.textEdit])).toBe('import "./board.takt"');
});

test('a fix edits an imported target in its own file', async () => {
  const uri = save('fixed/board.takt', board(1));
  const [fix] = await editor.open(user('./board.takt'), save('fixed/main.takt', '')).fixesAt('kernel');
  expect(fix.title).toBe('Add one more mul unit in board.takt: period 2');
  expect(editor.open(board(1), uri).apply(fix.edit.changes[uri])).toBe(board(2));
});

test('references and renames reach files that are not open, and refuse a clash in any of them', async () => {
  const library = save('rename/library.takt', `const gain = 0.3\n${board(1)}`);
  const closed = save('rename/deeper/closed.takt', user('../library.takt', 'taken[n] = x[n]  y[n] = gain * taken[n]'));
  save('rename/stranger.takt', 'import "./deeper/none.takt"\nconst gain = 2');
  const document = editor.open(user('./library.takt', 'y[n] = gain * x[n]'), save('rename/open.takt', ''));
  const found = await document.askAt('references', 'gain', { context: { includeDeclaration: true } });
  expect(found.map(({ uri }) => uri)).toEqual([library, document.uri, closed]);
  const { changes } = await document.askAt('rename', 'gain', { newName: 'μ' });
  expect(Object.keys(changes)).toEqual([library, document.uri, closed]);
  await expect(document.askAt('rename', 'gain', { newName: 'taken' })).rejects.toThrow(
    "'taken' already has a meaning in closed.takt",
  );
});

test('a rename changes every use and nothing else', async () => {
  const document = editor.open(WAVE);
  expect(document.textOf(await document.askAt('prepareRename', 'c[n-2]'))).toBe('c');
  const { changes } = await document.askAt('rename', 'c[n-2]', { newName: 'rate' });
  expect(document.apply(changes[document.uri])).toBe(WAVE.replaceAll('c[n', 'rate[n'));
});

test.each([
  [WAVE, 'c[n-2]', 'd', 'already has a meaning'],
  [WAVE, 'alpha', 'n', 'already has a meaning'],
  [loopOf('y[n] = sum(i in 0..2, g * x[n-i])', { head: 'const g = 0.3' }), 'g *', 'i', 'already has a meaning'],
  [loopOf('y[n] = g * x[n] + pi', { head: 'const g = 0.3' }), 'g *', 'pi', 'already has a meaning'],
  [WAVE, 'small', 'default', 'already has a meaning'],
  [WAVE, 'alpha', '2x', 'cannot be a name'],
  [WAVE, 'alpha', 'and', 'cannot be a name'],
  [WAVE, 'alpha', 'a b', 'cannot be a name'],
  [WAVE.replace('on small', 'on hsla'), 'hsla', 'mine', 'Only a name that a file declares'],
  [WAVE.replace('* alpha', '* alpha +)'), 'alpha', 'beta', 'syntax error'],
])('refusal %# to rename', async (text, piece, newName, message) => {
  await expect(editor.open(text).askAt('rename', piece, { newName })).rejects.toThrow(message);
});
