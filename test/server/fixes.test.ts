import { describe, expect, test } from 'vitest';
import { startEditor } from './editor.ts';
import { CONTESTED, FOUR_TAPS, loopOf } from './kernels.ts';

const editor = startEditor();

/** Applies the first fix with such a title, and holds the period that it states against the lens. */
async function fixed(text, pattern, piece = 'kernel') {
  const document = editor.open(text);
  const fixes = await document.fixesAt(piece);
  expect(fixes.map(({ title }) => title)).toContainEqual(expect.stringMatching(pattern));
  const { title, edit } = fixes.find((fix) => pattern.test(fix.title));
  document.apply(edit.changes[document.uri]);
  const promised = /period (?:<= )?(\d+)/.exec(title);
  if (promised && text.includes('kernel')) expect(await document.solved()).toContain(`period ${promised[1]} `);
  expect((await document.diagnostics()).filter(({ severity }) => severity === 1)).toEqual([]);
  document.close();
  return document.text;
}

const targetOf = (lines) => ({ on: 't', rest: `target t {\n  ${lines}\n}\n` });
const FEEDBACK = 'y[n] = 0.3 * y[n-1] + x[n]';

describe('units', () => {
  test('one more of the unit that operations compete for', async () => {
    expect(await fixed(CONTESTED, /^Add one more mul unit: period 3$/)).toBe(CONTESTED.replace('count 1', 'count 2'));
  });

  test('two more where one would not help', async () => {
    await fixed(
      loopOf(FOUR_TAPS, targetOf('unit mul: * latency 2 count 2')),
      /^Add 2 more mul units: period 1$/,
      'count',
    );
  });

  test('as many as a requirement needs, first in the list', async () => {
    const text = loopOf(FOUR_TAPS, {
      head: 'require period <= 1',
      ...targetOf('unit mul: * latency 2 count 1  unit add: + latency 1 count 1'),
    });
    const [{ title }] = await editor.open(text).fixesAt('require');
    expect(title).toBe('Add 3 more mul units and 2 more add units: period 1');
  });

  test('no more where fewer give the same period', async () => {
    const floor = 'islands 3 by 2 reach 1 wires 2 { column 0: 1 mul  column 1..2: 2 add  at (2, 1): 1 mul }';
    const text = loopOf('y[n] = sum(i in 0..<7, (0.11 + i / 51) * x[n-i])', {
      head: 'require period <= 1',
      ...targetOf(floor),
    });
    const titles = (await editor.open(text).fixesAt('kernel')).map(({ title }) => title);
    expect(titles.filter((title) => /^Add .*: period 2/.test(title))).toEqual(['Add one more mul unit: period 2']);
  });

  test('a built-in target is copied', async () => {
    const text = await fixed(loopOf(FOUR_TAPS, { on: 'hsla' }), /^Add one more add unit: period 2$/);
    expect(text).toContain('kernel k on k_hsla {');
    expect(text).toContain(
      '}\n\ntarget k_hsla {\n  number lns(19, 10)\n  clock 50 MHz\n  unit add: +, - latency 9 count 2\n',
    );
    expect(await fixed(loopOf(FEEDBACK), /^Shorten the latency of mul from 2 to 1: period 2$/)).toContain(
      'kernel k on k_target {',
    );
  });

  test('an inherited unit gets a line of its own, with the line ends of the file', async () => {
    const text = loopOf(FEEDBACK, targetOf('clock 5 MHz')).replaceAll('\n', '\r\n');
    expect(await fixed(text, /^Shorten/)).toContain('  clock 5 MHz\r\n  unit mul: * latency 1\r\n}');
  });

  test('on islands, a unit is placed', async () => {
    const text = loopOf(FOUR_TAPS, targetOf('islands 1 by 1 reach 1 {\n    each: 1 mul, 3 add\n  }'));
    expect(await fixed(text, /^Add one more mul unit: period 2$/)).toContain('    at (0, 0): 1 mul\n  }');
  });
});

test('channels are added, or multiplied', async () => {
  expect(await fixed(loopOf(FEEDBACK), /^Interleave 3 channels: period 1, 33.3 MS\/s on each$/)).toContain(
    '{\n  channels 3\n  in x',
  );
  expect(await fixed(loopOf(FEEDBACK, { head: 'channels 2' }), /^Interleave 4 channels: period 1/)).toContain(
    'channels 4',
  );
});

describe('regrouping', () => {
  const SUM = 'y[n] = 0.3 * y[n-1] + x[n] - 0.2 * y[n-2] + x[n-1]';

  test.each([
    [SUM, 'y[n] = x[n] + x[n-1] - 0.2 * y[n-2] + 0.3 * y[n-1]', 3],
    ['y[n] = y[n-1] - x[n] - x[n-1]', 'y[n] = y[n-1] - (x[n] + x[n-1])', 1],
    ['y[n] = 0.3 * ((s[n-1] + x[n]) + x[n-1])  s[n] = y[n] + 1', 'y[n] = 0.3 * (x[n] + x[n-1] + s[n-1])', 4],
    ['y[n] = x[n] + sum(i in 1..4, 0.1 * i * y[n-i])', 'y[n] = x[n] + sum(i in 1..4, 0.1 * (5-i) * y[n-(5-i)])', 4],
  ])('%s keeps its bits when it wraps', async (equation, wanted, period) => {
    expect(
      await fixed(loopOf(equation), new RegExp(`^Regroup the sum of y .*: period ${period}, same bits$`)),
    ).toContain(wanted);
  });

  test.each(['number fixed(18, 14) overflow saturate', 'number float32'])('says that %s changes them', async (head) => {
    await fixed(loopOf(SUM, { head }), /^Regroup .*: period 3, changes the output bits$/, '0.3 *');
  });

  test('copes with sums nested deeply', async () => {
    const nested = Array.from({ length: 40 }).reduce((inner) => `(x[n] + 0.3 * ${inner})`, '(y[n-1] + x[n] + x[n-1])');
    expect(await fixed(loopOf(`y[n] = ${nested}`), /^Regroup/)).toContain('(x[n] + x[n-1] + y[n-1])');
  });

  test('is not offered for a sum that is in order', async () => {
    const fixes = await editor.open(loopOf('y[n] = x[n] + x[n-1] + 0.3 * y[n-1]')).fixesAt('kernel');
    expect(fixes.map(({ title }) => title.split(' ')[0])).toEqual(['Shorten', 'Interleave', 'Interleave']);
  });
});

test.each([
  ['period < 3', 'period <= 3'],
  ['length <= 1', 'length <= 3'],
  ['rate >= 50 MHz', 'rate >= 33.3 MHz'],
])('require %s is relaxed to %s', async (wish, reachable) => {
  expect(await fixed(loopOf(FEEDBACK, { head: `require ${wish}` }), /^Relax/, 'require')).toBe(
    loopOf(FEEDBACK, { head: `require ${reachable}` }),
  );
});

test('the relaxed length of a kernel that runs once comes with no period', async () => {
  await fixed('kernel k { in x  out y  require length <= 1  y = x * x }', /^Relax the requirement to length <= 2$/);
});

test.each([
  ['the bounds', loopOf(FEEDBACK, { head: 'require rate >= 200 MHz' }), /\(even period 1 needs a faster clock\)/],
  ['a search', CONTESTED.replace('in x', 'in x  require period <= 3'), /is not met: the period is 4/],
])('a requirement defeated by %s has one error', async (_, text, message) => {
  const document = editor.open(text);
  await document.solved();
  // Diagnostics of a search are throttled, but those of an edit bring all that is known.
  document.edit(`${text}\n`);
  expect((await document.diagnostics()).filter(({ severity }) => severity === 1)).toMatchObject([
    { message: expect.stringMatching(message) },
  ]);
});

test("a diagnostic's replacement is a fix", async () => {
  expect(await fixed(loopOf('y[n] = x(n)'), /^Change to 'x\[n\]'$/, 'x(n)')).toBe(loopOf('y[n] = x[n]'));
});

test('a table is rewritten with its delays, and keeps its comments', async () => {
  const text = 'pipeline p {\n  stage mul at 0, /* again */ 2\n  stage add at 1, 3\n}';
  const document = editor.open(await fixed(text, /^Insert delays: period 2, 1 cycle added$/, 'stage'));
  expect(document.text).toBe(text.replace('*/ 2', '*/ 3').replace('1, 3', '1, 4'));
  expect(await editor.open(text).lens()).toBe('period 3 · 2 with delays');
  expect(await document.lens()).toBe('period 2 · at its bound');
  expect(await document.fixesAt('stage')).toEqual([]);
});

test('nothing is searched away from the causes, or for other kinds of action', async () => {
  const document = editor.open(loopOf(FEEDBACK));
  expect(await document.fixesAt('out y')).toEqual([]);
  expect(await document.fixesAt('kernel', { only: ['source.organizeImports'] })).toEqual([]);
});
