// Builds fixity.vsix for this platform, with the server inside.

import { execFileSync } from 'node:child_process';
import { copyFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import process from 'node:process';

import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';

/** @returns {string} the path of the program that cargo built */
function buildServer() {
  const options = ['build', '--release', '--locked', '--package', 'fixity-server', '--message-format', 'json-render-diagnostics'];
  const output = execFileSync('cargo', options, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: Infinity });
  return output.trim().split('\n').map((line) => JSON.parse(line)).findLast((message) => message.executable).executable;
}

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.js',
  bundle: true,
  minify: true,
  platform: 'node',
  external: ['vscode'],
});
const server = buildServer();
copyFileSync(server, path.join('dist', path.basename(server)));
copyFileSync('../../LICENSE', 'LICENSE');
await createVSIX({
  packagePath: 'fixity.vsix',
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
});
