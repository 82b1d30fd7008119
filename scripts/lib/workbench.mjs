// Drives the packaged extension in a clean VS Code, as a user would. For browser tests and screenshots.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { launchBrowser } from './browser.mjs';
import { findDebuggers, packageDebugger, packageExtension } from './debugger.mjs';
import { VSIX } from './paths.mjs';
import { startTestServer } from './server.mjs';

const SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.editorLargeFileConfirmation': 100,
  'security.workspace.trust.startupPrompt': 'never',
};

/** Only a failure waits this long, so it can allow for a busy machine. */
const PATIENCE_MS = 60_000;

const PALETTE_KEY = { code: 'F1', keyCode: 112 };
const RESET_KEY = { code: 'F13', keyCode: 124 };
/** The last command of a reset leaves this in the palette, to show that the others have run. */
const RESET_DONE = '?reset';
const KEYBINDINGS = [
  {
    key: 'f13',
    command: 'runCommands',
    args: {
      commands: [
        'workbench.action.closeQuickOpen',
        'workbench.action.debug.stop',
        { command: 'hashscope.clear', args: { all: true } },
        'workbench.action.closeAllGroups',
        'workbench.action.closePanel',
        'notifications.clearAll',
        'workbench.files.action.focusFilesExplorer',
        { command: 'workbench.action.quickOpen', args: RESET_DONE },
      ],
    },
  },
];

export class Workbench {
  /** Errors that the view's own page has thrown or logged. */
  errors = [];
  isOpen = false;

  async open({
    files = {},
    settings,
    isTrusted = true,
    hasDebugger = false,
    extension,
    viewport = { width: 1280, height: 900 },
    scale = 1,
  } = {}) {
    const home = (this.home = mkdtempSync(join(tmpdir(), 'hashscope-ui-')));
    mkdirSync((this.folder = join(home, 'project')));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    const env = { HASHSCOPE_DEBUGGERS: JSON.stringify(findDebuggers()) };
    this.server = await startTestServer({
      home,
      vsixes: [
        VSIX,
        ...(hasDebugger ? [packageDebugger(home)] : []),
        ...(extension ? [packageExtension(extension, home)] : []),
      ],
      env,
      keybindings: KEYBINDINGS,
      settings: { ...SETTINGS, ...settings },
      args: isTrusted ? ['--disable-workspace-trust'] : [],
    });
    this.browser = await launchBrowser();
    const context = await this.browser.newContext({
      viewport,
      deviceScaleFactor: scale,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    context.setDefaultTimeout(PATIENCE_MS);
    const page = (this.page = await context.newPage());
    page.on('pageerror', ({ stack }) => /webview\/main\.js/.test(stack) && this.errors.push(stack));
    page.on(
      'console',
      (message) =>
        message.type() === 'error' &&
        /webview\/main\.js/.test(message.location().url) &&
        this.errors.push(message.text()),
    );
    await page.goto(this.server.urlOf(this.folder));
    await this.ready();
    this.isOpen = true;
    return this;
  }

  async ready() {
    await this.page.locator('.activitybar [aria-label^="Hashscope"]').first().waitFor({ timeout: 120_000 });
  }

  write(name, content) {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  remove(name) {
    rmSync(join(this.folder, name));
  }

  read(name) {
    return readFileSync(join(this.folder, name));
  }

  /** The webview that is on show. */
  get view() {
    return this.page
      .locator('iframe.webview')
      .filter({ visible: true })
      .last()
      .contentFrame()
      .frameLocator('#active-frame');
  }

  get editor() {
    return this.page.locator('.editor-instance .monaco-editor').first();
  }

  get notifications() {
    return this.page.locator('.notifications-toasts .notification-list-item-message');
  }

  get quickInput() {
    return this.page.locator('.quick-input-widget input[type=text]');
  }

  /** Reaches the workbench wherever the focus is. A real key, pressed inside a webview, arrives late or not at all. */
  pressShortcut(key) {
    return this.page.evaluate(
      (init) => void document.body.dispatchEvent(new KeyboardEvent('keydown', { ...init, bubbles: true })),
      key,
    );
  }

  async command(title, typed = `>${title}`) {
    // An editor or a view that takes the focus closes the palette, and it lists only what applied when it opened.
    await repeat(async (timeout) => {
      await this.pressShortcut(PALETTE_KEY);
      await this.quickInput.fill(typed, { timeout });
      await this.clickRow(title, timeout);
    });
  }

  /** Chooses the entry of the open quick pick that has this text. */
  async pick(text, typed = text) {
    await repeat(async (timeout) => {
      await this.quickInput.fill(typed, { timeout });
      await this.clickRow(text, timeout);
    });
  }

  quickRow(text) {
    return this.page
      .locator('.quick-input-list .monaco-list-row', { hasText: text })
      .filter({ visible: true })
      .first();
  }

  /** Finds and clicks in one go, since the list gives its rows to other entries whenever it is filtered. */
  async clickRow(text, timeout) {
    const click = (wanted) => {
      const row = [...document.querySelectorAll('.quick-input-list .monaco-list-row')]
        .filter((candidate) => candidate.checkVisibility() && candidate.textContent.includes(wanted))
        .sort((first, second) => first.dataset.index - second.dataset.index)[0];
      row?.click();
      return row !== undefined;
    };
    await this.page.waitForFunction(click, text, { timeout });
  }

  async answer(title, text) {
    await this.page.locator('.quick-input-title', { hasText: title }).waitFor();
    await this.quickInput.fill(text);
    await this.quickInput.press('Enter');
  }

  explorerItem(name) {
    return this.page.locator('.explorer-folders-view .monaco-list-row', { hasText: name }).first();
  }

  /** Right-clicks a row of a list, and chooses from its menu. */
  menuOf(row, title) {
    return this.chooseFromMenu((timeout) => row.click({ button: 'right', timeout }), [title]);
  }

  /** Right-clicks a word, and chooses from Hashscope's submenu. */
  menuOfEditor(word, title) {
    const open = async () => {
      const { x, y } = await this.pointAt(word);
      await this.page.mouse.click(x, y, { button: 'right' });
    };
    return this.chooseFromMenu(open, ['Hashscope', title]);
  }

  /** A menu closes when anything else takes the focus, and lists only what applied when it opened. */
  async chooseFromMenu(open, titles) {
    const items = this.page.locator('.monaco-menu .action-item');
    await repeat(async (timeout) => {
      while ((await items.count()) > 0) await this.page.keyboard.press('Escape');
      await open(timeout);
      for (const title of titles) await items.filter({ hasText: title }).last().hover({ timeout });
    });
    // A menu ignores clicks for a moment after it opens.
    await this.page.keyboard.press('Enter');
  }

  async openFile(name) {
    if (!(await this.explorerItem(name).isVisible())) await this.command('File: Focus on Files Explorer');
    // The tooltip of the row under the pointer would cover the next one.
    await this.page.mouse.move(0, 0);
    await this.explorerItem(name).dblclick();
    await this.page.locator('.tab.active', { hasText: name }).waitFor();
    await this.editor.locator('.view-line').first().waitFor();
  }

  /** The middle of the first place where a word stands in the editor. */
  async pointAt(word) {
    return (await this.page.waitForFunction(middleOfWord, word)).jsonValue();
  }

  /** Clicks again if the word has moved meanwhile, as it does when a CodeLens appears above it. */
  async clickWord(word) {
    let clicked;
    for (let point; (point = await this.pointAt(word)).y !== clicked?.y; clicked = point)
      await this.page.mouse.click(point.x, point.y);
  }

  async replaceLine(word, text) {
    await this.clickWord(word);
    await this.page.keyboard.press('End');
    await this.page.keyboard.press('Shift+Home');
    await this.page.keyboard.insertText(text);
  }

  /** Builds a table from a file, and then makes these choices in the view. */
  async build(name, choices = {}) {
    await this.openFile(name);
    await this.command('Hashscope: Build Table from File');
    await this.view.locator('h1', { hasText: name }).waitFor({ state: 'attached' });
    for (const [label, value] of Object.entries(choices)) await this.choose(label, value);
  }

  /** Sets a field of the view, once the last change has been drawn. */
  async choose(label, value) {
    const field = this.view.getByLabel(label, { exact: true });
    await this.settled();
    if ((await field.count()) === 0) await this.openChoices();
    const labels = await field.evaluate(({ options }) => options && [...options].map(({ label }) => label));
    if (!labels) return field.fill(value).then(() => field.press('Enter'));
    if (label !== 'Design' || labels.includes(value)) return field.selectOption({ label: value });
    await field.selectOption('more');
    await this.page.locator('.quick-input-title', { hasText: 'Design' }).waitFor();
    await this.pick(value);
  }

  /** Unfolds or folds the line of choices. */
  async openChoices(isOpen = true) {
    const line = this.view.locator('.choices-line');
    if ((await line.getAttribute('aria-expanded')) !== String(isOpen)) await line.click();
  }

  /** Whether all of an element of the view can be seen without scrolling. */
  isOnScreen(locator) {
    return locator.evaluate((element) => {
      const { top, bottom, height } = element.getBoundingClientRect();
      return height > 0 && top >= -1 && bottom <= innerHeight + 1;
    });
  }

  async perform(button, key) {
    await this.settled();
    await this.view.getByLabel('Key', { exact: true }).fill(key);
    await this.view.getByRole('button', { name: button, exact: true }).click();
  }

  /** Waits until all that was done in the view has been handled, and no work is in progress. */
  async settled() {
    await this.view.locator('body:not([data-waiting], :has(progress)) h1').waitFor({ state: 'attached' });
  }

  /** Leaves the panel as the only view, across the whole window. */
  async openPanel() {
    await this.command('Hashscope: Open in Editor Panel');
    // The panel takes the focus as it loads, which would close the command palette.
    await this.view.locator('body.panel h1').waitFor({ state: 'attached' });
    await this.settled();
    await this.command('View: Close Primary Side Bar');
    await this.view.locator('main.wide').waitFor();
  }

  /** Starts a launch configuration, and waits for the program to stop. */
  async debug(configuration) {
    this.write('.vscode/launch.json', JSON.stringify({ version: '0.2.0', configurations: [configuration] }));
    await this.command('View: Show Run and Debug');
    await this.command(configuration.name, `debug ${configuration.name}`);
    await this.page.locator('.debug-call-stack .stack-frame').first().waitFor();
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
    await this.ready();
  }

  async hover(word) {
    const hover = this.page
      .locator('.monaco-hover:not(.hidden)', { hasText: 'Hashscope' })
      .filter({ visible: true });
    await repeat(async (timeout) => {
      const { x, y } = await this.pointAt(word);
      await this.page.mouse.move(x + 400, y + 400);
      await hover.waitFor({ state: 'hidden', timeout });
      await this.page.mouse.move(x, y, { steps: 3 });
      await hover.waitFor({ timeout });
    });
    return hover;
  }

  async setTheme(name, kind) {
    await this.command('Preferences: Color Theme');
    await this.page.locator('.quick-input-widget input[placeholder*="Theme"]').waitFor();
    await this.pick(name);
    await this.view.locator(`body[data-vscode-theme-kind="${kind}"]`).waitFor();
  }

  /** Back to the Explorer, with no tables, editors, messages, open questions or debug session. `files` replace the workspace's. */
  async reset(files) {
    await this.pressShortcut(RESET_KEY);
    await this.page.waitForFunction(
      (done) => document.querySelector('.quick-input-widget input[type=text]')?.value === done,
      RESET_DONE,
    );
    await this.quickInput.fill('');
    await this.quickInput.press('Escape');
    await this.page.locator('.statusbar.debugging').waitFor({ state: 'detached' });
    if (!files) return;
    for (const name of readdirSync(this.folder)) rmSync(join(this.folder, name), { recursive: true });
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    await this.command('Refresh Explorer');
    // Rows would move under the pointer while the Explorer catches up.
    await this.page.waitForFunction((names) => {
      const rows = document.querySelectorAll(
        '.explorer-folders-view .monaco-list-row[aria-level="1"] .label-name',
      );
      return String([...rows].map((row) => row.textContent).sort()) === String(names);
    }, readdirSync(this.folder).sort());
  }

  /** Also tidies up after an `open` that failed part-way. */
  async close() {
    try {
      await this.browser?.close();
    } finally {
      this.discard();
    }
  }

  /** The part of closing that a process can do as it ends. Its browser ends with it. */
  discard() {
    this.isOpen = false;
    this.server?.stop();
    if (this.home) rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Runs in the page. It finds and measures in one go, since the editor replaces a line whenever it colours it. */
function middleOfWord(word) {
  const textOf = (line) => line.textContent.replaceAll('\u00a0', ' ');
  const editor = document.querySelector('.editor-instance .monaco-editor');
  const [line] = [...(editor?.querySelectorAll('.view-line') ?? [])]
    .filter((candidate) => textOf(candidate).includes(word))
    .sort((first, second) => first.offsetTop - second.offsetTop);
  if (!line) return undefined;
  const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
  let offset = textOf(line).indexOf(word) + Math.floor(word.length / 2);
  while (offset >= walker.nextNode().length) offset -= walker.currentNode.length;
  const range = document.createRange();
  range.setStart(walker.currentNode, offset);
  range.setEnd(walker.currentNode, offset + 1);
  const { x, y, height } = range.getBoundingClientRect();
  return height > 0 ? { x: x + 2, y: y + height / 2 } : undefined;
}

/** Tries again, with more patience each time, for as long as a busy machine may need. */
async function repeat(attempt) {
  for (const timeout of [2000, 3000, 5000, 10_000]) {
    try {
      return await attempt(timeout);
    } catch (error) {
      if (error.name !== 'TimeoutError') throw error;
    }
  }
  return attempt(30_000);
}
