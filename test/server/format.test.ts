import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from '../../language/syntax/parse.ts';
import { format } from '../../server/formatting/format.ts';
import { startEditor } from './editor.ts';
import { WAVE } from './kernels.ts';

const OPTIONS = { tabSize: 2, insertSpaces: true };
const EXAMPLES = readdirSync('examples').filter((name) => name.endsWith('.takt'));
const editor = startEditor({ settings: { liveSolving: false } });

const formatted = (text, options = OPTIONS) =>
  format(parse(text, ''), options).reduceRight(
    (all, { start, end, text }) => all.slice(0, start) + text + all.slice(end),
    text,
  );

test.each(EXAMPLES)('%s is formatted already', (name) => {
  const text = readFileSync(`examples/${name}`, 'utf8');
  expect(formatted(text)).toBe(text);
});

test.each([
  ['const a=-1+2*( 3- -4 )^ 2', 'const a = -1 + 2 * (3 - -4)^2\n'],
  ['const t=[ i in 0 ..< N - 1:i>2?sin (i):1 ]', 'const t = [i in 0..<N-1: i > 2 ? sin(i) : 1]\n'],
  ['fn f (a,b)=fixed (8,4) ( a [ b - 1 ] [0] ²) and not(b)', 'fn f(a, b) = fixed(8, 4)(a[b-1][0]²) and not (b)\n'],
  ['target t{unit u:+,- latency 1 clock 5 MHz;}', 'target t { unit u: +, - latency 1  clock 5 MHz; }\n'],
  ['\n\nkernel k { in x\n\n\n\nout y\n\n}\n\n\n', 'kernel k {\n  in x\n\n  out y\n}\n'],
  ['kernel k {\ny = a\n+ min(b,\nc\n)\n}', 'kernel k {\n  y = a\n    + min(b,\n      c\n    )\n}\n'],
  [
    '// a\nkernel k { // b\n/* c */in x/* d */,z\n      // e\n}// f',
    '// a\nkernel k { // b\n  /* c */ in x /* d */ , z\n  // e\n} // f\n',
  ],
  ['const a=1     // one\nconst bc = 2  // two\n', 'const a = 1   // one\nconst bc = 2  // two\n'],
  ['kernel k {\r\nin α\r\ny=α×2−1\r\n}', 'kernel k {\r\n  in α\r\n  y = α × 2 − 1\r\n}\r\n'],
  ['const c=x[n-delay][2 * k]', 'const c = x[n - delay][2*k]\n'],
  ['', ''],
])('formats %j', (text, wanted) => {
  expect(formatted(text)).toBe(wanted);
  expect(formatted(wanted)).toBe(wanted);
});

test('any layout keeps its tokens and comments, and settles at once', () => {
  const gap = fc.constantFrom(' ', ' ', '   ', '\t', '\n', '\n\n\n ', ' /* a */ ', '  // b\n', '\n/* c\n d */');
  const shape = (text) => [parse(text, '').tokens.map(({ image }) => image), text.match(/\/\/ b|\/\*[^*]*\*\//g)];
  const property = fc.property(fc.constantFrom(...EXAMPLES), fc.infiniteStream(gap), (name, gaps) => {
    const { tokens } = parse(readFileSync(`examples/${name}`, 'utf8'), '');
    const text = tokens.map(({ image }) => image + gaps.next().value).join('');
    const once = formatted(text);
    expect(shape(once)).toEqual(shape(text));
    expect(formatted(once)).toBe(once);
  });
  fc.assert(property, { seed: 8, numRuns: 60 });
});

test('it formats a document or a range, with tabs if asked, and leaves broken text alone', async () => {
  const document = editor.open(WAVE.replaceAll(' = ', '='));
  const range = { start: document.at('a[n]='), end: document.at('c[n-2]|') };
  expect(document.apply(await document.ask('rangeFormatting', { options: OPTIONS, range }))).toMatch(
    /a\[n\] = x.*\n.*b\[n\]=/,
  );
  expect(document.apply(await document.ask('formatting', { options: OPTIONS }))).toBe(WAVE);
  expect(document.apply(await document.ask('formatting', { options: { tabSize: 4, insertSpaces: false } }))).toContain(
    '\n\t\ta[n]',
  );
  document.edit('kernel k {\ny=x +\n}');
  expect(await document.ask('formatting', { options: OPTIONS })).toEqual([]);
});
