import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

/** Each import of the folder's files: the top folder of the project that it points into, or else the package. */
function importsOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  return files.flatMap((name) => {
    const file = posix.join(folder, name.replaceAll('\\', '/'));
    const specifiers = readFileSync(file, 'utf8').matchAll(
      /(?:^(?:import|export|\}) [^;'`]*?from |^import |\bimport\()'([^']+)'/gm,
    );
    return Array.from(specifiers, ([, path]) => ({
      file,
      to: path.startsWith('.') ? posix.join(posix.dirname(file), path).split('/')[0] : path,
    }));
  });
}

test.each([
  ['synthesis', /^synthesis$/],
  ['language', /^(language|synthesis|langium|chevrotain)$/],
  ['cli', /^(?!vscode|extension)/],
  ['server', /^(?!vscode$|extension)/],
  ['extension/webview', /^(?!vscode$|node:|langium|language$|cli$)/],
])('%s imports only what matches %s', (folder, allowed) => {
  const imports = importsOf(folder);
  expect(imports.length).toBeGreaterThan(20);
  expect(imports.filter(({ to }) => !allowed.test(to))).toEqual([]);
});
