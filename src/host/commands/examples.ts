import * as vscode from 'vscode';
import { lookUp } from '../../engine/util/errors';
import type { App } from '../app';
import { orCancel } from '../messages';
import { askForChoice } from '../prompts';
import type { Command, CommandOptions } from './options';

interface Example {
  id: string;
  label: string;
  detail: string;
  open(app: App): Promise<unknown>;
}

export function exampleFile({ context }: App, name: string): vscode.Uri {
  return vscode.Uri.joinPath(context.extensionUri, 'dist', 'examples', name);
}

/** Like any command, it reports its own failure, which then ends the example too. */
async function execute(name: string, options: CommandOptions): Promise<unknown> {
  return orCancel(await vscode.commands.executeCommand(`hashscope.${name}`, options));
}

/** Opens a copy that the user may edit. One made earlier is kept, with their changes. */
async function openCopy(app: App, name: string): Promise<vscode.Uri> {
  const folder = vscode.Uri.file(app.context.globalStorageUri.fsPath);
  const copy = vscode.Uri.joinPath(folder, 'examples', name);
  const { fs } = vscode.workspace;
  await fs
    .stat(copy)
    .then(undefined, async () => fs.writeFile(copy, await fs.readFile(exampleFile(app, name))));
  await vscode.window.showTextDocument(copy, { preview: false });
  return copy;
}

const examples: Example[] = [
  {
    id: 'text',
    label: 'The words of a text',
    detail: 'Hover over a word, and see its bucket and its chain',
    open: async (app) =>
      execute('buildFromFile', { uri: await openCopy(app, 'library.txt'), ignoreCase: true }),
  },
  {
    id: 'speller',
    label: 'A slow speller in C',
    detail: 'Find out what is wrong with its hash function, and fix it',
    open: async (app) =>
      execute('testHashFunction', {
        hashSource: `${(await openCopy(app, 'speller.c')).fsPath}:hash`,
        uri: exampleFile(app, 'words.txt'),
      }),
  },
  {
    id: 'lost-words',
    label: 'A table in C that loses words',
    detail: 'See the shortest way to break it, and mend it',
    open: async (app) => execute('checkTable', { uri: await openCopy(app, 'lost-words.c') }),
  },
  {
    id: 'list',
    label: 'A linked list in C that loses its end',
    detail: 'See its nodes as they are when it goes wrong',
    open: async (app) => execute('checkTable', { uri: await openCopy(app, 'playlist.c') }),
  },
  {
    id: 'menu',
    label: 'A tree in C with a menu',
    detail: 'Get the shortest keystrokes that break it',
    open: async (app) => execute('checkTable', { uri: await openCopy(app, 'tree-menu.c') }),
  },
  {
    id: 'python',
    label: 'A tree in Python that loses a node',
    detail: 'Find the line, and replay it with boxes and arrows',
    open: async (app) => execute('checkTable', { uri: await openCopy(app, 'scores.py') }),
  },
  {
    id: 'point',
    label: 'A Java key that fills few buckets',
    detail: 'Its hashCode, in a HashMap, on a grid of points',
    open: async (app) =>
      execute('testHashFunction', {
        hashSource: `${(await openCopy(app, 'Point.java')).fsPath}:hashCode`,
        generate: 'grid',
      }),
  },
  {
    id: 'probing',
    label: 'Quadratic probing, step by step',
    detail: 'Eleven slots and a few integers that collide',
    async open() {
      await execute('newTable', {
        integers: true,
        hash: 'identity',
        design: 'quadratic',
        buckets: 11,
        script: 'insert 10\ninsert 22\ninsert 31\ninsert 4',
      });
      return execute('runScript', { script: 'insert 21' });
    },
  },
  {
    id: 'ids',
    label: 'A column of ids',
    detail: 'Compare every hash and design on them',
    async open(app) {
      await execute('buildFromFile', { uri: await openCopy(app, 'orders.csv') });
      return execute('compare', {});
    },
  },
  {
    id: 'graph',
    label: 'A graph and its schedule',
    detail: 'Nine operations on two multipliers and an adder',
    open: async (app) =>
      execute('buildStructure', { uri: await openCopy(app, 'tasks.txt'), structure: 'graph' }),
  },
];

export const openExample: Command = async (app, { example }) => {
  const chosen = example
    ? lookUp(examples, example, 'example')
    : await askForChoice(examples, { title: 'Open an example' });
  // The walkthrough ticks a step off by this; by the command alone it would tick them all.
  void vscode.commands.executeCommand('setContext', 'hashscope.example', chosen.id);
  return chosen.open(app);
};
