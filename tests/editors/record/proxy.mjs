// Stands between an editor and the server, and logs what the editor sends, a JSON object to a line.
// usage: RECORDING=LOG TOKENS=full|delta proxy.mjs SERVER [ARGUMENT...]
// TOKENS says how semantic tokens are offered to the editor, whatever the server offers.

import { Buffer } from 'node:buffer';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import process from 'node:process';

const FULL = 'textDocument/semanticTokens/full';
const { RECORDING: log, TOKENS: tokens } = process.env;
const [command, ...args] = process.argv.slice(2);
const server = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
/** @type {Map<number | string, string>} */
const methodsById = new Map();

/**
 * Passes messages on, each after `change` has had it.
 * @param {NodeJS.ReadableStream} from
 * @param {NodeJS.WritableStream} to
 * @param {(message: object) => void} change
 */
function relay(from, to, change) {
  let unread = Buffer.alloc(0);
  from.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let blank; (blank = unread.indexOf('\r\n\r\n')) >= 0; ) {
      const end = blank + 4 + Number(/length: (\d+)/i.exec(unread.toString('ascii', 0, blank))[1]);
      if (unread.length < end) return;
      const message = JSON.parse(unread.toString('utf8', blank + 4, end));
      unread = unread.subarray(end);
      change(message);
      const body = JSON.stringify(message);
      to.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    }
  });
}

relay(process.stdin, server.stdin, (message) => {
  const { id, method, params } = message;
  if (!method) return;
  const cancels = method === '$/cancelRequest' ? params.id : undefined;
  fs.appendFileSync(log, `${JSON.stringify({ time: Date.now(), id, method, range: params?.range, cancels })}\n`);
  // All the tokens are a lawful reply to a request for a delta.
  if (method === `${FULL}/delta`) message.method = FULL;
  if (id !== undefined) methodsById.set(id, message.method);
});

relay(server.stdout, process.stdout, ({ id, method, result }) => {
  const asked = !method && result && methodsById.get(id);
  if (asked === 'initialize') result.capabilities.semanticTokensProvider.full = { delta: tokens === 'delta' };
  if (asked === FULL) result.resultId = tokens === 'delta' ? String(id) : undefined;
});

process.stdin.on('end', () => server.stdin.end());
server.on('exit', (status) => process.exit(status ?? 1));
