import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { interruptedTakt, takt } from '../support/takt.ts';
import { BROKEN, CONTESTED, smoother, tangledGraph } from './kernels.ts';

const { path, write } = scratchFolder();
const kernel = write('my filter.takt', smoother());
const contested = write('contested.json', CONTESTED);
const fitsSchema = new Ajv().compile(JSON.parse(readFileSync('schemas/result.schema.json', 'utf8')));

test('the text gives the period, what limits it, and a chart', () => {
  const { status, stdout, stderr } = takt('schedule', kernel);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^smoother on smoother_units: period 2 \(proven\), length 5 \(proven\)/);
  expect(stdout).toMatch(/rate +50 MS\/s at 100 MHz/);
  expect(stdout).toMatch(/limit +unit add runs 2 operations on 1 instance/);
  expect(stdout).toMatch(/cycle +0 +1 +3 +4\n +add 0 +· +· +y\.3 +y\n/);
});

test('JSON fits the schema, and the printed graph schedules like its kernel', () => {
  const [result] = takt('schedule', kernel, '--json').json;
  expect(result).toMatchObject({
    name: 'smoother',
    period: 2,
    periodProven: true,
    bounds: { recurrence: 1, resource: 2 },
  });
  expect(fitsSchema(result)).toBe(true);
  expect(takt('schedule', write('graph.json', takt('graph', kernel).stdout), '--json').json).toEqual([result]);
  expect(takt('schedule', kernel, '--summary').json).toEqual([{ ...result, ops: undefined }]);
});

test.each(['auto', 'integer', 'binary'])('--method %s proves a period above both bounds', (method) => {
  expect(takt('schedule', contested, '--json', '--method', method).json).toMatchObject([
    { period: 3, periodProven: true, bounds: { recurrence: 2, resource: 2 } },
  ]);
});

test('the text names the operations that compete', () => {
  expect(takt('schedule', contested).stdout).toMatch(/limit +a and b compete for unit add/);
});

test('--period gives a schedule, or a proof that there is none', () => {
  expect(takt('schedule', contested, '--period', '5', '--json').json).toMatchObject([
    { period: 5, periodProven: false },
  ]);
  const { status, json } = takt('schedule', contested, '--period', '2', '--json');
  expect({ status, json }).toMatchObject({ status: 1, json: [{ name: 'contested', status: 'impossible' }] });
  expect(fitsSchema(json[0])).toBe(true);
});

test('a broken kernel or file does not silence the others', () => {
  const mixed = write('mixed.takt', BROKEN + smoother());
  const { status, json, stderr } = takt('schedule', mixed, path('none.takt'), contested, '--summary');
  expect([status, ...json.map(({ name }) => name)]).toEqual([1, 'smoother', 'contested']);
  expect(stderr).toMatch(/mixed\.takt:4:19: error: .*\n.*xx\[n\].*\n +\^\^\n/);
  expect(stderr).toMatch(/Cannot read .*none\.takt: there is no such file/);
  expect(takt('schedule', mixed, '--kernel', 'smoother').status).toBe(0);
});

test('--target and --set change the problem', () => {
  expect(takt('schedule', kernel, '--target', 'fp32', '--set', 'N=2', '--summary').json).toMatchObject([
    { bounds: { recurrence: 6 } },
  ]);
});

test.each([
  ['require period <= 2', 0, /^$/],
  [
    'require rate >= 60 MHz',
    1,
    /:7:\d+: error: The requirement rate ≥ 60 MHz is not met: the period is 2, which gives 50 MHz/,
  ],
  ['require length <= 3', 1, /length ≤ 3 is not met: the length is 5/],
])('%s ends with status %i', (requirement, expected, message) => {
  const { status, stderr } = takt('schedule', write('required.takt', smoother('k', requirement)));
  expect(status).toBe(expected);
  expect(stderr).toMatch(message);
});

test('a period that the wires forbid leads to the crowded segment', () => {
  const file = write(
    'narrow.takt',
    `kernel k on line { in a, b  out y  require period <= 1  loop n { y[n] = a[n] + b[n] } }
     target line { islands 2 by 1 wires 1 { at (1, 0): 1 add } }`,
  );
  expect(takt('schedule', file).stderr).toMatch(/the period is 2\. Relax it, or see with --period 1/);
  expect(takt('schedule', file, '--period', '1').stderr).toMatch(/\(0, 0\) → \(1, 0\) is crowded.*`wires 2`/);
});

test.each([
  [['schedule']],
  [['plan', kernel]],
  [['schedule', kernel, '--method', 'best']],
  [['schedule', kernel, '--period', '1.5']],
  [['schedule', kernel, '--set', 'N']],
  [['schedule', kernel, '--set', 'M=2']],
  [['schedule', kernel, '--kernel', 'other']],
  [['schedule', kernel, '--target', 'other']],
  [['schedule', write('alone.graphml', '<graphml/>')]],
  [['verilog', contested, '-o', path('out')]],
])('wrong usage %# ends with status 2 and no stack trace', (args) => {
  const { status, stdout, stderr } = takt(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/error: /);
  expect(stderr).not.toMatch(/\n +at /);
});

test('check prints each diagnostic with its place, for graphs too', () => {
  const timeless = write('timeless.json', CONTESTED.replace('"distance":2', '"distance":0'));
  const { status, stdout } = takt('check', kernel, contested, timeless);
  expect(status).toBe(1);
  expect(stdout).toMatch(/my filter\.takt:1:8: info: Period ≥ 2: .*\n {2}kernel smoother on/);
  expect(stdout).toMatch(/contested\.json:1:1: info: Period ≥ 2: circuit/);
  expect(stdout).toMatch(/timeless\.json:1:1: error: Circuit a → b → a/);
});

test('at its time limit a search gives its best schedule, unproven', () => {
  const { status, json } = takt(
    'schedule',
    write('tangled.json', tangledGraph()),
    '--method',
    'binary',
    '--time-limit',
    '0.3',
    '--summary',
  );
  expect({ status, json }).toMatchObject({ status: 0, json: [{ status: 'scheduled', lengthProven: false }] });
});

test('Ctrl-C prints the best schedule so far', async () => {
  const file = write('tangled.json', tangledGraph());
  const { status, result } = await interruptedTakt('schedule', file, '--method', 'binary');
  expect(status).toBe(130);
  expect(result.ops).toHaveLength(300);
});
