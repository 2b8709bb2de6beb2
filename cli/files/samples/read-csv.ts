import type { Column } from '../../../synthesis/simulation/columns.ts';
import { prepended } from '../chunks.ts';
import { quoted } from '../file-error.ts';
import { type Coding, SampleError } from './coding.ts';
import { findLayout } from './csv-layout.ts';
import { cellsOf, type Line, lineError, readLines } from './csv-lines.ts';
import { NumberReader } from './csv-number.ts';

/** The header and the decimal mark are looked for in this much of the file. */
const HEAD = { lines: 1000, characters: 2 ** 20 };

/** The space sets a comment apart from a spreadsheet's #N/A. */
const COMMENT = /^[#%](\s|$)/;

function takeHead(lines: Iterator<Line, void>): Line[] {
  const head: Line[] = [];
  for (let size = 0; head.length < HEAD.lines && (size < HEAD.characters || head.length < 3); ) {
    const next = lines.next();
    if (next.done) break;
    head.push(next.value);
    size += next.value.text.length;
  }
  return head;
}

/** One row for each sample, with a value for each column of the kernel. */
export function* readCsv<Value>(
  chunks: Iterable<Buffer>,
  file: string,
  columns: readonly Column[],
  coding: Coding<Value>,
): Generator<Value[], void> {
  const lines = readLines(chunks, file);
  try {
    const head = takeHead(lines);
    const { separator, firstLine, width, cells } = findLayout(head, columns, file);
    const body = head.filter(({ number }) => number >= firstLine);
    const used = (row: string[]): string[] => cells.map((cell) => row[cell] ?? '');
    const numbers = new NumberReader(
      body.flatMap(({ text }) => used(cellsOf(text, separator))),
      separator,
    );
    const defaults = columns.map(coding.defaultOf);
    const valueIn = (line: Line, cell: string | undefined, index: number): Value => {
      const { label, type } = columns[index];
      try {
        if (cell?.trim()) return coding.fromText(numbers.read(cell), type);
      } catch (error) {
        if (!(error instanceof SampleError)) throw error;
        throw lineError(file, line, `${quoted(cell)} in column ${label} ${error.message}.`, cell);
      }
      if (cells[index] < 0) return defaults[index] as Value;
      throw lineError(file, line, `This row has no value for ${label}. Fill it in, or remove the row.`);
    };
    for (const line of prepended(body, lines)) {
      if (COMMENT.test(line.text)) continue;
      const row = cellsOf(line.text, separator);
      if (row.length > width && row.slice(width).some((cell) => cell.trim())) {
        const cure = separator === ',' ? 'With decimal commas, separate the cells by semicolons' : 'Remove the others';
        throw lineError(file, line, `This row has ${row.length} cells, but the file has ${width} columns. ${cure}.`);
      }
      yield cells.map((cell, index) => valueIn(line, row[cell], index));
    }
  } finally {
    lines.return();
  }
}
