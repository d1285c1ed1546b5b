// Types into a VS Code that has the extension and default settings, and logs the time of each key.
// Started by ../record/run.sh.

import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';

import { withWorkbench } from './workbench.js';

const [file, line, text] = process.argv.slice(2);
/** @param {object} entry */
const note = (entry) => fs.appendFileSync(process.env.RECORDING, `${JSON.stringify({ time: Date.now(), ...entry })}\n`);

await withWorkbench(path.dirname(file), async (page) => {
  await page.locator('.explorer-folders-view .monaco-list-row', { hasText: path.basename(file) }).click();
  await page.locator('.view-line', { hasText: '→' }).first().click();
  await page.keyboard.press('Control+G');
  await page.locator('.quick-input-widget input').fill(`:${line}`);
  await page.locator('.quick-input-list .monaco-list-row', { hasText: line }).waitFor();
  await page.keyboard.press('Enter');
  // Until the editor has the focus again, keys are lost.
  await page.locator('.editor-instance .monaco-editor.focused').waitFor();
  await sleep(3000);

  for (const gap of process.env.GAPS.split(' ').map(Number)) {
    for (const key of ['Escape', 'End', 'Enter']) await page.keyboard.press(key);
    await sleep(4000);
    for (const key of text) {
      note({ key, gap });
      await Promise.all([page.keyboard.type(key), sleep(gap)]);
    }
    await sleep(3000);
    note({ rest: true });
  }
});
