import { execFileSync } from 'node:child_process';

const EXAMPLE = 'examples/biquad.takt';

function takt(...args: string[]): void {
  console.log(`$ takt ${args.join(' ')}`);
  execFileSync(process.execPath, ['dist/cli.js', ...args], { stdio: 'inherit' });
}

takt('schedule', EXAMPLE);
takt('verilog', EXAMPLE, '-o', 'out', '--testbench');
console.log(`
To open it in VS Code:
  npm run package
  code --install-extension takt-dsp-${process.env.npm_package_version}.vsix
  code ${EXAMPLE}

To use the takt command anywhere:
  npm link`);
