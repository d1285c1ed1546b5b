// Starts VS Code (code-server, in Chromium) with the extension that VSIX names, and a profile of its own.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import process from 'node:process';

import { chromium } from 'playwright-core';

// These keep it quiet and offline. Desktop VS Code does not save by itself.
const SETTINGS = {
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'files.autoSave': 'off',
  'telemetry.telemetryLevel': 'off',
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
};
const DISABLED = ['telemetry', 'update-check', 'workspace-trust', 'getting-started-override', 'proxy'];

/**
 * @param {import('node:child_process').ChildProcess} server
 * @returns {Promise<string>}
 */
function announcedAddress(server) {
  return new Promise((resolve, reject) => {
    let printed = '';
    server.stdout.on('data', (chunk) => {
      const address = /http:\/\/127\.0\.0\.1:\d+\//.exec((printed += chunk));
      if (address) resolve(address[0]);
    });
    server.on('exit', () => reject(new Error(`VS Code did not start: ${printed}`)));
  });
}

/**
 * @param {string} folder
 * @param {(page: import('playwright-core').Page) => Promise<void>} use
 */
export async function withWorkbench(folder, use) {
  const home = fs.mkdtempSync(`${os.tmpdir()}/fixity-vscode-`);
  fs.mkdirSync(`${home}/User`);
  fs.writeFileSync(`${home}/User/settings.json`, JSON.stringify(SETTINGS));
  const env = { ...process.env, HOME: home, EXTENSIONS_GALLERY: '{}' };
  const entry = [`${import.meta.dirname}/node_modules/code-server/out/node/entry.js`, `--user-data-dir=${home}`];
  execFileSync(process.execPath, [...entry, `--install-extension=${process.env.VSIX}`], { env, stdio: 'pipe' });

  const options = ['--bind-addr=127.0.0.1:0', '--auth=none', ...DISABLED.map((it) => `--disable-${it}`)];
  const server = spawn(process.execPath, [...entry, ...options], { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  let browser;
  try {
    const address = await announcedAddress(server);
    const args = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
    // Tall enough for about 50 lines, which is the benchmark's screen.
    const page = await browser.newPage({ viewport: { width: 1280, height: 1080 } });
    page.setDefaultTimeout(120_000);
    await page.goto(`${address}?folder=${folder}`);
    await use(page);
  } finally {
    await browser?.close();
    process.kill(-server.pid, 'SIGKILL');
    await once(server, 'exit');
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}
