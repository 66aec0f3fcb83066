// Installs what is missing and compiles, so that `npm start` and `npm test` work on a fresh clone.
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';

const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const stdio = ['ignore', process.stderr, 'inherit'];

// The flags undo those that `npm pack --dry-run` and `npm install --global` hand down.
if (!Object.keys(devDependencies).every((name) => existsSync(`node_modules/${name}`)))
  execSync('npm ci --include=dev --ignore-scripts --no-dry-run --no-global', { stdio });
rmSync('dist', { recursive: true, force: true });
const compilers = ['node_modules/typescript/bin/tsc', 'scripts/assemble.js'].map((script) =>
  once(spawn(process.execPath, [script], { stdio }), 'exit'),
);
if ((await Promise.all(compilers)).some(([status]) => status !== 0)) process.exit(1);
await import('./bundle.js');
