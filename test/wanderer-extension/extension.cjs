// Opens, edits, saves, renames, closes and reloads in a seeded order, and checks every table against its text.
// A reload ends this process, so all that it knows is in walk.json, beside the workspace.

const assert = require('node:assert/strict');
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const vscode = require('vscode');

const FOLDER = vscode.workspace.workspaceFolders[0].uri.fsPath;
const STATE = join(FOLDER, '../walk.json');
const execute = vscode.commands.executeCommand;
const run = (name, options) => execute(`hashscope.${name}`, options);

let walk;

function keep() {
  writeFileSync(`${STATE}.new`, JSON.stringify(walk));
  renameSync(`${STATE}.new`, STATE);
}

function below(count) {
  walk.random = (Math.imul(walk.random, 1664525) + 1013904223) >>> 0;
  return Math.floor((walk.random / 2 ** 32) * count);
}

const uriOf = ({ name }) => vscode.Uri.file(join(FOLDER, name));
const documentOf = (file) => vscode.workspace.textDocuments.find(({ uri }) => uri.path === uriOf(file).path);
const onDisk = (file) => readFileSync(uriOf(file).fsPath, 'utf8');
const linesOf = (file) => (documentOf(file)?.getText() ?? onDisk(file)).split('\n');
const show = (file) => vscode.window.showTextDocument(uriOf(file), { preview: false });
const nameOf = (file, part) => (part === 'selection' ? `Selection in ${file.name}` : file.name);
const newWord = () => `w${walk.words++}`;

async function eventually(check) {
  for (const deadline = Date.now() + 60_000; ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** A line before which to add one. A selection runs from the line "begin" to the line "end". */
function placeIn(file) {
  const lines = linesOf(file);
  const line = below(lines.length);
  return { line, isInside: line > lines.indexOf('begin') && line <= lines.indexOf('end') };
}

/** The selected text has changed where Hashscope could not see it happen. */
function mayLose(file) {
  if (file.tables.selection) file.tables.selection.mayBeLost = true;
}

async function build(file, part) {
  if (file.tables[part]) return;
  const editor = await show(file);
  const lines = linesOf(file);
  const [first, last] = [lines.indexOf('begin'), lines.indexOf('end')];
  editor.selection = new vscode.Selection(first, 0, last, 'end'.length);
  const own = newWord();
  const options = { structure: 'list', split: 'lines', script: `append ${own}` };
  assert.ok(await run(part === 'selection' ? 'buildFromSelection' : 'buildFromFile', options));
  file.tables[part] = { own };
}

async function checkTable(file, part) {
  const { own, mayBeLost } = file.tables[part];
  const report = await run('switchTable', { name: nameOf(file, part) });
  const lines = linesOf(file).filter(Boolean);
  const text = part === 'selection' ? lines.slice(lines.indexOf('begin'), lines.indexOf('end') + 1) : lines;
  if (report || !mayBeLost) return assert.deepEqual(report?.items, [...text, own], nameOf(file, part));

  // It gave no figures, having said that it is out of date. It is still there, and Rebuild is the way on.
  assert.equal((await run('rebuild')).items.at(-1), own);
  await run('clear');
  delete file.tables[part];
}

async function checkAll() {
  for (const file of walk.files)
    for (const part of Object.keys(file.tables)) {
      await checkTable(file, part);
      if (file.tables[part]) walk.agreed++;
    }
}

const MOVES = {
  open: show,
  buildFile: (file) => build(file, 'file'),
  buildSelection: (file) => build(file, 'selection'),
  async edit(file) {
    const editor = await show(file);
    const { line, isInside } = placeIn(file);
    assert.ok(await editor.edit((edit) => edit.insert(new vscode.Position(line, 0), `${newWord()}\n`)));
    file.hasUnsavedInside ||= isInside;
  },
  async save(file) {
    await documentOf(file)?.save();
    file.hasUnsavedInside = false;
  },
  async close(file) {
    await show(file);
    await execute('workbench.action.revertAndCloseActiveEditor');
    await eventually(() => assert.equal(linesOf(file).join('\n'), onDisk(file)));
    if (file.hasUnsavedInside) mayLose(file);
    file.hasUnsavedInside = false;
  },
  async writeOutside(file) {
    await MOVES.save(file);
    const { line, isInside } = placeIn(file);
    const lines = linesOf(file).toSpliced(line, 0, newWord());
    const text = [newWord(), ...lines].join('\n');
    // Just after a reload VS Code is not yet watching, so the file is written until it notices.
    await eventually(async () => {
      writeFileSync(uriOf(file).fsPath, text);
      await sleep(300);
      assert.equal(linesOf(file).join('\n'), text);
    });
    if (isInside) mayLose(file);
  },
  async rename(file) {
    await MOVES.save(file);
    const [edit, name] = [new vscode.WorkspaceEdit(), `${newWord()}.txt`];
    edit.renameFile(uriOf(file), uriOf({ name }));
    assert.ok(await vscode.workspace.applyEdit(edit));
    file.name = name;
  },
  async closeAndReopenTable(file) {
    if (!file.tables.file) return;
    await run('switchTable', { name: file.name });
    await run('clear');
    assert.ok(await run('reopenTable'));
  },
  async reload() {
    for (const file of walk.files) await MOVES.save(file);
    keep();
    // Workspace state is written a moment after it changes.
    await sleep(1000);
    void execute('workbench.action.reloadWindow');
    await new Promise(() => undefined);
  },
};

/** Every move several times and a reload twice, shuffled, after enough tables for them to matter to. */
function plan() {
  const moves = Object.keys(MOVES).flatMap((move) => Array({ reload: 2, edit: 7 }[move] ?? 3).fill(move));
  const shuffled = moves.map((move) => [below(2 ** 20), move]).sort(([first], [second]) => first - second);
  return ['buildFile', 'buildSelection', 'buildSelection', ...shuffled.map(([, move]) => move)];
}

async function wander() {
  await eventually(() => assert.ok(existsSync(STATE)));
  walk = JSON.parse(readFileSync(STATE, 'utf8'));
  walk.moves ??= plan();
  await checkAll();
  while (walk.moves.length > 0) {
    const [move, file] = [walk.moves.shift(), walk.files[below(walk.files.length)]];
    walk.done.push(`${move} ${file.name}`);
    await MOVES[move](file);
    // A check brings tables up to date, so most moves go unchecked and meet the work that the last one began.
    if (below(4) === 0) await checkAll();
  }
  await checkAll();
}

exports.activate = () =>
  void wander()
    .then(
      () => 'passed',
      (error) => error.stack,
    )
    .then((result) => {
      walk.result = result;
      keep();
    });
