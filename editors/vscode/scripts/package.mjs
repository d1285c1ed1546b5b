// Builds a .vsix with the server inside: by default fixity.vsix for this platform, with a server that it compiles.
// usage: package.mjs [--server PROGRAM] [--target PLATFORM] [--out FILE]

import { execFileSync } from 'node:child_process';
import { copyFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { parseArgs } from 'node:util';

import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';

/** @returns {string} the path of the program that cargo built */
function buildServer() {
  const command = ['build', '--release', '--locked', '--package', 'fixity-server', '--message-format', 'json-render-diagnostics'];
  const output = execFileSync('cargo', command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: Infinity });
  return output.trim().split('\n').map((line) => JSON.parse(line)).findLast((message) => message.executable).executable;
}

const { values: options } = parseArgs({
  options: {
    server: { type: 'string' },
    target: { type: 'string', default: `${process.platform}-${process.arch}` },
    out: { type: 'string', default: 'fixity.vsix' },
  },
});

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.js',
  bundle: true,
  minify: true,
  platform: 'node',
  external: ['vscode'],
});
const server = options.server ?? buildServer();
copyFileSync(server, path.join('dist', path.basename(server)));
copyFileSync('../../LICENSE', 'LICENSE');
await createVSIX({
  packagePath: options.out,
  target: options.target,
  dependencies: false,
  allowMissingRepository: true,
});
