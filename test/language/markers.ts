/**
 * A test of the language is a source file with markers.
 *
 * `»…«` marks the place of a diagnostic, and the next `//!` comment says what it is:
 * `//! SEVERITY CODE: part of the message => replacement`. Every error and warning must be marked.
 *
 * Inside a kernel, `//= NAME: 1 2 3` gives the samples of an input or the samples expected of an output, and
 * `//# add 2, multiply 1` lists all the operations that need a unit.
 */
export function readMarkers(marked) {
  const places = [];
  const open = [];
  let [text, line, character] = ['', 0, 0];
  for (const sign of marked) {
    if (sign === '»') open.push(places.push(`${line + 1}:${character + 1}`) - 1);
    else if (sign === '«') places[open.pop()] += `-${line + 1}:${character + 1}`;
    else {
      text += sign;
      [line, character] = sign === '\n' ? [line + 1, 0] : [line, character + sign.length];
    }
  }
  const comments = [...text.matchAll(/\/\/! (\w+) ([\w-]+)(?:: (.*?))?(?: => ?(.*))?$/gm)];
  if (comments.length !== places.length) throw new Error(`${places.length} places, but ${comments.length} comments.`);
  const expected = comments.map(([, severity, code, part = '', replacement], index) => ({
    head: `${places[index]} ${severity} ${code}`,
    part,
    replacement,
  }));
  return { text, expected };
}

export const headOf = ({ severity, code, range: { start, end } }) =>
  `${start.line + 1}:${start.character + 1}-${end.line + 1}:${end.character + 1} ${severity} ${code}`;

/** The markers between a kernel's name and the next block. */
export function markersOfKernel(text, { range }) {
  const [own] = text
    .split('\n')
    .slice(range.start.line)
    .join('\n')
    .split(/\n(?=kernel|target|pipeline)/);
  const samples = [...own.matchAll(/\/\/= (\S+): (.*)/g)].map(([, label, values]) => [
    label,
    values.split(' ').map(Number),
  ]);
  return { samples: new Map(samples), operations: own.match(/\/\/# (.*)/)?.[1] };
}
