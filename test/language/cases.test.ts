import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CODES } from '../../language/codes.ts';
import { compile } from '../../language/compile.ts';
import { headOf, markersOfKernel, readMarkers } from './markers.ts';
import { operationsOf, readImport, simulate } from './support.ts';

const FOLDER = join(import.meta.dirname, 'cases');

for (const name of readdirSync(FOLDER).filter((entry) => entry.endsWith('.takt'))) {
  describe(name, () => {
    const file = join(FOLDER, name);
    const { text, expected } = readMarkers(readFileSync(file, 'utf8'));
    const { diagnostics, kernels } = compile(text, { file, readImport });

    test('has the marked diagnostics, and no other faults', () => {
      const heads = expected.map(({ head }) => head);
      const found = diagnostics.filter(
        (diagnostic) => diagnostic.severity !== 'info' || heads.includes(headOf(diagnostic)),
      );
      const shown = (diagnostic) => {
        const { part, replacement } = expected.find(({ head }) => head === headOf(diagnostic)) ?? {};
        const message = part !== undefined && diagnostic.message.includes(part) ? part : diagnostic.message;
        return `${headOf(diagnostic)}: ${message} => ${replacement === undefined ? '' : diagnostic.replacement}`;
      };
      const wanted = expected.map(({ head, part, replacement }) => `${head}: ${part} => ${replacement ?? ''}`);
      expect(found.map(shown).sort()).toEqual(wanted.sort());
    });

    for (const kernel of kernels) {
      const { samples, operations } = markersOfKernel(text, kernel);
      if (operations)
        test(`${kernel.name} has its operations`, () => expect(operationsOf(kernel.design())).toBe(operations));
      if (samples.size === 0) continue;
      test(`${kernel.name} gives its samples`, () => {
        const given = Object.fromEntries(samples);
        const outputs = simulate(kernel.design(), given, [...samples.values()][0].length);
        expect(outputs).toEqual(Object.fromEntries(Object.keys(outputs).map((label) => [label, given[label]])));
      });
    }
  });
}

test('the manual explains every code', () => {
  const manual = readFileSync('docs/language.md', 'utf8');
  expect(CODES.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
