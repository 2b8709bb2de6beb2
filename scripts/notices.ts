import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license: string;
  readonly author?: string | { readonly name: string };
  readonly repository?: string | { readonly url: string };
}

function noticeOf(folder: string): string {
  const { name, version, license, author, repository }: Manifest = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  );
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|third.?party)/i.test(file));
  return [
    `${name} ${version} (${license})`,
    author && `By ${typeof author === 'string' ? author : author.name}`,
    repository && `Source: ${typeof repository === 'string' ? repository : repository.url}`,
    ...files.map((file) => `\n${readFileSync(join(folder, file), 'utf8').trim()}`),
  ]
    .filter(Boolean)
    .join('\n');
}

/** The licence of every package that one of these bundled files belongs to. */
export function thirdPartyNotices(bundled: readonly string[]): string {
  const folders = new Set(bundled.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = new Set([...folders].map(noticeOf).sort());
  return `${['Takt bundles the software below.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
