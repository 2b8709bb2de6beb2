import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const VERSION = '4.139.1';

/**
 * Installs code-server, which is VS Code served to a browser, into the user's cache unless it is there already.
 * Returns its entry script, which needs Node 24.
 */
export function installVsCode(): string {
  const folder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'takt', `code-server-${VERSION}`);
  const root = join(folder, 'node_modules', 'code-server');
  const stamp = join(folder, 'installed');
  if (!existsSync(stamp)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ dependencies: { 'code-server': VERSION } }));
    // Install scripts only compile native add-ons, which the tests do without.
    for (const cwd of [folder, join(root, 'lib/vscode'), join(root, 'lib/vscode/extensions')]) {
      execFileSync('npm', ['install', '--omit=dev', '--ignore-scripts', '--loglevel=error'], { cwd, stdio: 'inherit' });
    }
    writeFileSync(stamp, '');
  }
  return join(root, 'out/node/entry.js');
}
