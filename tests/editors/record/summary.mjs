// Prints a table of what followed the keys in the logs, which are named EDITOR-TOKENS.jsonl.
// `delay_ms` is the median time from a key to the first such message, and `lines` the length of its range.
// usage: summary.mjs LINES LOG...     (LINES is the length of the file that was typed into)

import console from 'node:console';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';

/** @typedef {{time: number, key?: string, gap?: number, rest?: true, id?: number, method?: string, range?: object, cancels?: number}} Entry */

const [lines, ...logs] = process.argv.slice(2);
/** @param {number[]} numbers */
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * The messages that were sent during typing, each with the last key before it.
 * @param {Entry[]} entries
 */
function* afterKeys(entries) {
  let key;
  for (const entry of entries) {
    if (entry.key || entry.rest) key = entry.key && entry;
    else if (key && !entry.method.startsWith('$/')) yield { ...entry, key, delay: entry.time - key.time };
  }
}

/** @param {Entry[]} messages */
function extent(messages) {
  if (!messages[0].range) return '-';
  const length = median(messages.map(({ range }) => range.end.line - range.start.line));
  return length >= Number(lines) ? 'all' : length;
}

console.log(['editor', 'tokens', 'gap_ms', 'keys', 'method', 'sent', 'cancelled', 'delay_ms', 'lines'].join('\t'));
for (const log of logs) {
  const entries = fs.readFileSync(log, 'utf8').trim().split('\n').map((it) => JSON.parse(it));
  const cancelled = new Set(entries.flatMap((it) => it.cancels ?? []));
  for (const [gap, messages] of Map.groupBy(afterKeys(entries), (it) => it.key.gap)) {
    const keys = entries.filter((it) => it.gap === gap).length;
    const rows = [...Map.groupBy(messages, (it) => it.method)].map(([method, sent]) => ({
      method,
      sent: sent.length,
      cancelled: sent.filter((it) => cancelled.has(it.id)).length,
      delay: median([...Map.groupBy(sent, (it) => it.key).values()].map(([first]) => first.delay)),
      lines: extent(sent),
    }));
    for (const row of rows.sort((a, b) => a.delay - b.delay)) {
      console.log([...path.parse(log).name.split('-'), gap, keys, ...Object.values(row)].join('\t'));
    }
  }
}
