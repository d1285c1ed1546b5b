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
// Nothing here changes how the editor takes keys or shows hints. Desktop VS Code does not save by itself.
const settings = {
  'telemetry.telemetryLevel': 'off',
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.enableExperiments': false,
  'workbench.colorTheme': 'Default Dark Modern',
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'files.autoSave': 'off',
};
const typed = path.join(root, 'tests/editors/typed');
const scratchFiles = {
  ...Object.fromEntries(fs.readdirSync(typed).map((file) => [file, ''])),
  'comment.pas': 'total := 1; { start }\nrest := 2;',
  'comment.expr': 'dialect: pcc2\n1 + 2',
  'untidy.pas': 'program p;\nvar n: integer;\nbegin\n  n:=1+2; { a+b }\n  if n>0 then\n  write(n,n)\nend.',
  'main.pas': 'program p; {$I shared.inc}\nbegin write(limit) end.',
  'shared.inc': 'const limit = 3;',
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

/** Saves the open file, and waits for it to hold `text`. */
async function holds(file, text) {
  const saved = () => fs.readFileSync(path.join(folder, file), 'utf8');
  for (let tries = 0; tries < 20 && saved() !== text; tries++) {
    await page.keyboard.press('Control+S');
    await sleep(500);
  }
  assert.equal(saved(), text);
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
  const span = page.locator('.view-line', { hasText: line }).locator('span span', { hasText: token }).first();
  let box;
  // New colours or hints redraw the line, and a span that was just replaced has no box.
  await eventually(`${token} on the line ${line}`, async () => (box = await span.boundingBox()));
  return [box.x + box.width / 2, box.y + box.height / 2];
}

before(async () => {
  fs.cpSync(path.join(root, 'examples'), folder, { recursive: true });
  for (const [file, text] of Object.entries(scratchFiles)) fs.writeFileSync(path.join(folder, file), text);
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
  await shows('.view-line', /WeeksPerYear ?→ 365/);
  await page.mouse.move(...(await place(/days\s:=/, '*')));
  await shows('.monaco-hover:visible', /1 \+ \(DaysPerWeek \* WeeksPerYear\)[^]*integer = 364[^]*level 2 of 4/);
  await sleep(500);
  await screenshot('hover', { x: 356, y: 298, width: 880, height: 292 });
  await screenshot('window');
});

test('a try comment shows values, which follow a change to the routine', async () => {
  await open('gcd.pas');
  await shows('.view-line', /rest := a mod b; ?▸ rest 12, 0/);
  await sleep(500);
  await screenshot('live', { x: 356, y: 88, width: 660, height: 276 });
  await page.locator('.view-line', { hasText: /fixity:\sexpect/ }).click();
  await page.keyboard.press('End');
  await page.keyboard.type('\n{ fixity: try Gcd(35, 14) }', { delay: 15 });
  await shows('.view-line', /Gcd\(35, 14\) } ?▸ 7/);
  await page.locator('.view-line', { hasText: /Gcd\s:=\sa/ }).click({ position: { x: 20, y: 5 } });
  await page.keyboard.press('End');
  await page.keyboard.type(' * 10', { delay: 15 });
  await shows('.view-line', /Gcd\(35, 14\) } ?▸ 70/);
  await eventually('the failed expectation', async () => (await page.locator('.squiggly-warning').count()) === 1);
  await screenshot('live-changed');
  await open('calendar.pas');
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
    await shows('.view-line [class*="dyn-rule"]', /→ /);
    await screenshot(file);
  });
}

for (const file of fs.readdirSync(typed)) {
  test(`${file} comes out as it is typed, indented`, async () => {
    const wanted = fs.readFileSync(path.join(typed, file), 'utf8').trimEnd();
    await open(file);
    await page.locator('.editor-instance .view-lines').click();
    for (const [number, line] of wanted.split('\n').map((it) => it.trim()).entries()) {
      // The pause lets the list of completions open. VS Code has already written each `}`.
      await sleep(400);
      const keys = line.startsWith('}') ? ['ArrowDown', 'End'] : ['Enter'];
      for (const key of number === 0 ? [] : keys) await page.keyboard.press(key);
      await page.keyboard.type(line.replace(/^}/, ''), { delay: 15 });
    }
    await screenshot(`typed-${file}`);
    await holds(file, wanted);
  });
}

test('a line that is indented by hand stays there', async () => {
  await open('tally.q');
  await page.locator('.editor-instance .view-lines').click();
  await page.keyboard.press('Control+A');
  for (const keys of ['Sub Go\n', '  ', 'Print 1']) {
    await page.keyboard.type(keys, { delay: 15 });
    await sleep(600);
  }
  await holds('tally.q', 'Sub Go\n      Print 1');
});

test('Format Document sets margins and spaces, and leaves comments', async () => {
  await open('untidy.pas');
  await shows('.view-line', /→ 3/);
  await page.locator('.view-line', { hasText: /program/ }).click();
  await command('Format Document');
  await holds('untidy.pas', 'program p;\nvar n: integer;\nbegin\n  n := 1 + 2; { a+b }\n  if n > 0 then\n    write(n, n)\nend.');
  await screenshot('formatted');
});

test('toggling a comment twice gives the line back', async () => {
  for (const [file, line, commented] of [
    ['comment.pas', /total/, '(* total := 1; { start } *)\nrest := 2;'],
    ['comment.pas', /rest/, 'total := 1; { start }\n{ rest := 2; }'],
    ['comment.expr', /1\s\+/, 'dialect: pcc2\n% 1 + 2'],
  ]) {
    await open(file);
    await page.locator('.view-line', { hasText: line }).click();
    for (const wanted of [commented, scratchFiles[file]]) {
      await page.keyboard.press('Control+/');
      await holds(file, wanted);
    }
  }
});

test('rename edits an unsaved include as the editor holds it', async () => {
  await open('shared.inc');
  await page.locator('.view-line', { hasText: /limit/ }).click();
  await page.keyboard.press('Home');
  await page.keyboard.type('{ unsaved } ');
  await open('main.pas');
  await page.mouse.click(...(await place(/write/, 'limit')));
  await page.keyboard.press('F2');
  await page.locator('.rename-box input').fill('sum');
  await page.keyboard.press('Enter');
  await shows('.view-line', /write\(sum\)/);
  await open('shared.inc');
  await shows('.view-line', /^{ unsaved } const sum = 3;$/);
});

test('compare is in the context menu, knows the values, and fits its pane', async () => {
  await open('calendar.pas');
  await shows('.view-line', /→ 365/);
  await page.mouse.click(...(await place(/days\s:=/, '*')), { button: 'right' });
  await page.locator('.monaco-menu .action-item', { hasText: 'Explain Expression' }).waitFor();
  await page.locator('.monaco-menu .action-item', { hasText: 'Compare Expression' }).click({ delay: 200 });
  await shows('.view-line', /DaysPerWeek is 7[^]*Legato.*365/);
  await screenshot('compare');
  await command('View: Close Editors in Other Groups');
});

test('an untitled worksheet is evaluated, explained and compared', async () => {
  await command('Fixity: New Worksheet');
  await page.getByPlaceholder('Dialect').waitFor();
  await pick('Legato');
  await shows('.view-line', /dialect: legato/);
  await page.keyboard.type('7 / 2 + 1');
  await shows('.view-line', /7 \/ 2 \+ 1 ?→ 4/);
  await command('Fixity: Explain Expression');
  await shows('.view-line', /├─ 7 \/ 2 int = 3/);
  await command('Fixity: Compare Expression');
  await shows('.view-line', /ALICE Pascal \(7 \/ 2\) \+ 1 real 4.5/);
});
