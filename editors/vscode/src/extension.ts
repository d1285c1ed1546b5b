import * as vscode from 'vscode';

import { registerCommands } from './commands';
import { Server } from './server';

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = new Server(context);
  server = started;
  registerCommands(context, started);
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('fixity.server')) {
        await started.restart();
      } else if (change.affectsConfiguration('fixity')) {
        await started.sendSettings();
      }
    }),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
