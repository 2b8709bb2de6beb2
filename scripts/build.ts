import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';

const common: BuildOptions = {
  bundle: true,
  minify: true,
  keepNames: false,
  outdir: 'dist',
  metafile: true,
  logLevel: 'warning',
};
const present = (entries: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));

const bundles: BuildOptions[] = [
  {
    entryPoints: present({
      cli: 'cli/main.ts',
      index: 'index.ts',
      server: 'server/main.ts',
      worker: 'server/workers/main.ts',
    }),
    platform: 'node',
    target: 'node20',
    format: 'esm',
    splitting: true,
    chunkNames: 'chunk-[hash]',
    // The CommonJS dependencies call `require` for Node's own modules.
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    },
  },
  {
    entryPoints: present({ extension: 'extension/main.ts' }),
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
    outExtension: { '.js': '.cjs' },
  },
  {
    entryPoints: present({
      webview: 'extension/webview/main.tsx',
      'layout-worker': 'extension/webview/layout-worker.ts',
    }),
    platform: 'browser',
    target: 'es2022',
  },
];

if (process.argv.includes('--clean')) rmSync('dist', { recursive: true, force: true });
await Promise.allSettled(bundles.map((bundle) => build({ ...common, ...bundle })));
copyFileSync(fileURLToPath(import.meta.resolve('highs/runtime')), 'dist/highs.wasm');
