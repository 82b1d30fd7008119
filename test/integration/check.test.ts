import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as vscode from 'vscode';
import { codesOf, currentReport, describeIf, eventually, open, reset, run } from './support';

const list = (ending) => `#include <stdio.h>
#include <stdlib.h>
struct node { int key; struct node *next; };
int main(int count, char **words) {
  struct node *head = calloc(1, sizeof *head);
  if (count < 2 || scanf("%d", &head->key) < 1) return 1;
  ${ending}
}
`;

const TABLE = `#include <stdlib.h>
struct node { int key; struct node *next; } *rows[1021];
void learn(unsigned key) { struct node *n = malloc(sizeof *n); *n = (struct node){key, rows[key % 1021]}; rows[key % 1021] = n; }
int knows(unsigned key) { struct node *n = rows[key % 1021]; while (n && n->key != key) n = n->next; return !!n; }
`;

describeIf(spawnSync('cc', ['--version']).status === 0)('a check of a program', () => {
  afterEach(reset);

  it('is offered on main, goes to Problems with its related lines, and follows a save', async () => {
    const editor = await open('list.c', list('free(head);\n  printf("%d", head->key);'));
    const { uri } = editor.document;
    const problems = () => vscode.languages.getDiagnostics(uri);
    await eventually(async () => {
      const lenses = await vscode.commands.executeCommand('vscode.executeCodeLensProvider', uri);
      assert.deepEqual(
        lenses.map(({ command, range }) => [command.title, range.start.line]),
        [
          ['Check this list', 3],
          ['Replay', 3],
        ],
      );
    });

    const report = await run('checkTable', { uri, arguments: ['a b'], input: '7' });
    assert.deepEqual(codesOf(report), ['use-after-free']);
    await eventually(() => assert.equal(problems()[0].range.start.line, 6));
    assert.deepEqual(
      problems()[0].relatedInformation.map(({ message, location }) => [message, location.range.start.line]),
      [
        ['It shows here', 7],
        ['Allocated here', 4],
      ],
    );
    assert.equal(await run('copyCommandLine'), `printf '%s\\n' 7 | hashscope check list.c -- 'a b'`);

    const save = async (ending) => {
      await editor.edit((edit) => edit.replace(new vscode.Range(0, 0, 99, 0), list(ending)));
      await editor.document.save();
    };
    await save('half typed');
    await eventually(() => assert.match(problems()[0].message, /half/), 60);
    await save('printf("%d", head->key); free(head);');
    await eventually(() => assert.deepEqual(problems(), []));
    assert.deepEqual((await currentReport()).main, { status: 0, output: '7' });
    // As the debugger's view asks for it. What the file was given before still holds.
    assert.equal((await run('checkTable', uri)).verdict, 'good');
  });

  it('offers a change that it has tried as a Quick Fix, and replays from the cause', async () => {
    const ending =
      'head->next = malloc(sizeof(head));\n  head->next->next = NULL; free(head->next); free(head);';
    const { document } = await open('short.c', list(ending));
    const { uri } = document;
    const { steps, start } = await run('replay', { uri, arguments: ['a'], input: '7' });
    assert.equal(steps[start].location.line, 7);
    const range = document.lineAt(6).range;
    const actions = await vscode.commands.executeCommand('vscode.executeCodeActionProvider', uri, range);
    assert.equal(document.isDirty, false);
    await vscode.workspace.applyEdit(actions.find(({ title }) => title.startsWith('Change to')).edit);
    assert.equal(document.lineAt(6).text, '  head->next = malloc(sizeof(*head));');
    await document.save();
    await eventually(async () => assert.equal((await currentReport()).verdict, 'good'), 60);
  });

  it('takes the caller’s word on which function is which, and keeps it for the command line', async () => {
    const { uri } = (await open('table.c', TABLE)).document;
    const seen = await run('checkTable', { uri });
    assert.deepEqual([seen.verdict, seen.complete, seen.table.buckets], ['good', true, 1021]);
    const picked = await run('checkTable', { uri, bind: 'find=none' });
    assert.deepEqual([picked.complete, picked.calls.map(({ verb }) => verb)], [false, ['insert']]);
    assert.equal(await run('copyCommandLine'), 'hashscope check table.c --bind find=none');
  });
});
