import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';

import * as vscode from 'vscode';
import { DidChangeConfigurationNotification, DocumentOnTypeFormattingRequest, ExecuteCommandRequest, LanguageClient } from 'vscode-languageclient/node';

import { HeldFiles } from './held';
import { candidates, type Surroundings } from './locate';
import { serverSettings } from './settings';

/** Ours, and the two that other extensions give to the same languages. */
const LANGUAGES = ['alice-pascal', 'pcc2', 'sheerpower', 'legato', 'paleovu', 'fixity-worksheet', 'pascal', 'sheerpower-basic'];

export function isServed(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId);
}

export class Server {
  private client: LanguageClient | undefined;
  private held: HeldFiles | undefined;
  private lastRestart = Promise.resolve();
  private readonly output = vscode.window.createOutputChannel('Fixity', { log: true });

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.output);
  }

  /** Restarts take turns, so that two servers never run at once. */
  restart(): Promise<void> {
    this.lastRestart = this.lastRestart.then(async () => {
      await this.stop();
      await this.start();
    });
    return this.lastRestart;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.held?.dispose();
    // One that failed to start cannot be stopped, and need not be.
    await client?.dispose().catch(() => undefined);
  }

  async sendSettings(): Promise<void> {
    await this.client?.sendNotification(DidChangeConfigurationNotification.type, { settings: { fixity: serverSettings() } });
  }

  /** Runs one of the server's commands, which all return text. */
  async execute(command: string, argument: object): Promise<string> {
    await this.lastRestart;
    if (!this.client) {
      throw new Error('The Fixity server is not running.');
    }
    return (await this.client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [argument] })) as string;
  }

  /** The margin that a line should have, if it has another. */
  async indentation(document: vscode.TextDocument, line: number): Promise<string | undefined> {
    await this.lastRestart;
    const { indentSize, insertSpaces } = vscode.window.activeTextEditor?.options ?? {};
    const edits = await this.client
      ?.sendRequest(DocumentOnTypeFormattingRequest.type, {
        textDocument: { uri: document.uri.toString() },
        position: { line, character: 0 },
        ch: '',
        options: { tabSize: Number(indentSize), insertSpaces: insertSpaces === true },
      })
      .catch(() => undefined);
    return edits?.[0]?.newText;
  }

  private async start(): Promise<void> {
    // In an untrusted workspace VS Code withholds the workspace's value: see `restrictedConfigurations`.
    const configured = vscode.workspace.getConfiguration('fixity').get<string>('server.path', '');
    const command = candidates(configured, surroundings(this.context)).find(isProgram);
    if (command === undefined) {
      void reportMissing(configured);
      return;
    }
    this.client = new LanguageClient('fixity', 'Fixity', { command, args: ['lsp'] }, {
      documentSelector: LANGUAGES.flatMap((language) => ['file', 'untitled'].map((scheme) => ({ language, scheme }))),
      outputChannel: this.output,
      // Settings are not given as `initializationOptions`, which would hold even after they were removed.
      middleware: {
        workspace: { configuration: (request) => request.items.map(serverSettings) },
        provideRenameEdits: async (document, position, newName, token, next) => {
          await this.held?.send();
          return next(document, position, newName, token);
        },
      },
    });
    this.held = new HeldFiles(this.client, isServed);
    // The client tells the person itself why it could not start.
    await this.client.start().catch(() => undefined);
  }
}

function surroundings(context: vscode.ExtensionContext): Surroundings {
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return {
    platform: process.platform,
    searchPath: process.env.PATH ?? '',
    home: homedir(),
    extensionFolder: context.extensionPath,
    trustedFolders: folders.map((folder) => folder.uri.fsPath),
  };
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

async function reportMissing(configured: string): Promise<void> {
  const problem = configured === '' ? 'The Fixity server was not found.' : `The Fixity server was not found at "${configured}".`;
  const advice = 'Put the fixity program on PATH, or set fixity.server.path to where it is.';
  if ((await vscode.window.showErrorMessage(`${problem} ${advice}`, 'Open Settings')) !== undefined) {
    await vscode.commands.executeCommand('workbench.action.openSettings', 'fixity.server.path');
  }
}
