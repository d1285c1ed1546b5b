// Installs the packaged extension into VS Code (code-server, in Chromium) and uses it.
// Started by run.sh. Screenshots go to target/screenshots.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { after, before, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

import { chromium } from 'playwright-core';

const root = process.env.FIXITY_ROOT;
const state = fs.mkdtempSync(path.join(os.tmpdir(), 'fixity-vscode-'));
const folder = path.join(state, 'examples');
const settings = {
  'telemetry.telemetryLevel': 'off',
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.enableExperiments': false,
  'workbench.colorTheme': 'Default Dark Modern',
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'editor.minimap.enabled': false,
  'editor.hover.above': false,
  'editor.inlayHints.maximumLength': 0,
  'files.autoSave': 'off',
};
let server, browser, page;

async function eventually(what, holds) {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; ) {
    if (await holds().catch(() => false)) return;
    await sleep(100);
  }
  await screenshot('failure');
  assert.fail(`never saw ${what}`);
}

function freePort() {
  return new Promise((resolve) => {
    const probe = net.createServer().listen(0, '127.0.0.1', () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    });
  });
}

const textOf = async (selector) => (await page.locator(selector).allInnerTexts()).join('\n').replace(/[\u200a\u200c]/g, '').replace(/[^\S\n]+/g, ' ');
const shows = (selector, pattern) => eventually(`${pattern} in ${selector}`, async () => pattern.test(await textOf(selector)));
const screenshot = (name, clip) => page?.screenshot({ path: path.join(root, 'target/screenshots', `${name}.png`), clip });

async function open(file) {
  await page.locator('.explorer-folders-view .monaco-list-row', { hasText: file }).click();
  await page.locator('.tab.active', { hasText: file }).waitFor();
}

async function pick(text) {
  await page.keyboard.type(text);
  await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: text }).waitFor();
  await page.keyboard.press('Enter');
}

async function command(title) {
  await page.keyboard.press('F1');
  await page.locator('.quick-input-widget input').waitFor();
  await pick(title);
}

/** The middle of a token on the line that holds `line`. */
async function place(line, token) {
  const box = await page.locator('.view-line', { hasText: line }).locator('span span', { hasText: token }).first().boundingBox();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

before(async () => {
  fs.cpSync(path.join(root, 'examples'), folder, { recursive: true });
  fs.mkdirSync(path.join(state, 'data/User'), { recursive: true });
  fs.writeFileSync(path.join(state, 'data/User/settings.json'), JSON.stringify(settings));
  const env = { ...process.env, HOME: state, EXTENSIONS_GALLERY: '{}' };
  const codeServer = ['node_modules/code-server/out/node/entry.js', '--user-data-dir', `${state}/data`, '--extensions-dir', `${state}/extensions`];
  execFileSync(process.execPath, [...codeServer, '--install-extension', path.join(root, 'editors/vscode/fixity.vsix')], { env, stdio: 'pipe' });

  const address = `127.0.0.1:${await freePort()}`;
  const quiet = ['telemetry', 'update-check', 'workspace-trust', 'getting-started-override', 'proxy'].map((it) => `--disable-${it}`);
  server = spawn(process.execPath, [...codeServer, '--bind-addr', address, '--auth', 'none', ...quiet], { env, detached: true, stdio: 'ignore' });
  await eventually('VS Code start', async () => (await globalThis.fetch(`http://${address}/healthz`)).ok);

  const args = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
  page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(90_000);
  await page.goto(`http://${address}/?folder=${folder}`);
});

after(async () => {
  await browser?.close();
  if (server) process.kill(-server.pid, 'SIGKILL');
  fs.rmSync(state, { recursive: true, force: true, maxRetries: 5 });
});

test('missing parentheses get a squiggle and a quick fix', async () => {
  await open('mistakes.pas');
  await eventually('two squiggles', async () => (await page.locator('.squiggly-error').count()) === 2);
  await page.mouse.click(...(await place(/if\slow/, 'and')));
  await screenshot('squiggles');
  // VS Code drops a request for fixes when its own markers change meanwhile.
  await eventually('the quick fix', async () => {
    await page.keyboard.press('Control+Period');
    await page.locator('.action-widget .monaco-list-row', { hasText: 'Add the missing parentheses' }).waitFor({ timeout: 2000 });
    return true;
  });
  await screenshot('quick-fix');
  await page.keyboard.press('Enter');
  await shows('.view-line', /if \(low < middle\) and \(middle < high\) then/);
  await eventually('one squiggle', async () => (await page.locator('.squiggly-error').count()) === 1);
});

test('values are inline, and hover shows the grouping', async () => {
  await open('calendar.pas');
  await shows('.view-line', /WeeksPerYear ?= 365/);
  await page.mouse.move(...(await place(/days\s:=/, '*')));
  await shows('.monaco-hover:visible', /1 \+ \(DaysPerWeek \* WeeksPerYear\)[^]*integer = 364[^]*level 2 of 4/);
  await sleep(500);
  await screenshot('hover', { x: 356, y: 298, width: 880, height: 292 });
  await screenshot('window');
});

test('grouping hints can be toggled, and the server restarted', async () => {
  await shows('.view-line', /-\(days mod DaysPerWeek\)/);
  await command('Fixity: Toggle Grouping Hints');
  await shows('.view-line', /-days mod DaysPerWeek/);
  await command('Fixity: Restart Server');
  await command('Fixity: Toggle Grouping Hints');
  await shows('.view-line', /-\(days mod DaysPerWeek\)/);
});

for (const [file, language] of [
  ['fleet.q', 'PCC2 Script'],
  ['invoice.spsrc', 'Sheerpower'],
  ['report.ls', 'Legato'],
  ['sites.pvq', 'PaleoVu Query'],
  ['scratch.expr', 'Fixity Worksheet'],
]) {
  test(`${file} opens as ${language}, with values`, async () => {
    await open(file);
    await shows('.statusbar', new RegExp(language));
    await shows('.view-line [class*="dyn-rule"]', /= /);
    await screenshot(file);
  });
}

test('an untitled worksheet is evaluated, explained and compared', async () => {
  await command('Fixity: New Worksheet');
  await page.getByPlaceholder('Dialect').waitFor();
  await pick('Legato');
  await shows('.view-line', /dialect: legato/);
  await page.keyboard.type('7 / 2 + 1');
  await shows('.view-line', /7 \/ 2 \+ 1 ?= 4/);
  await command('Fixity: Explain Expression');
  await shows('.view-line', /├─ 7 \/ 2 int = 3/);
  await command('Fixity: Compare Expression');
  await shows('.view-line', /ALICE Pascal \(7 \/ 2\) \+ 1 real 4.5/);
  await screenshot('compare');
});
