// Drives the packaged extension in a clean VS Code, as a user would. For browser tests and screenshots.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { launchBrowser } from './browser.mjs';
import { findDebugger, packageDebugger } from './debugger.mjs';
import { VSIX } from './paths.mjs';
import { startServer } from './server.mjs';

const SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'workbench.editorLargeFileConfirmation': 100,
  'security.workspace.trust.startupPrompt': 'never',
};

/** Time for the view to show that it is busy. */
const REACTION_MS = 300;

export class Workbench {
  /** Errors that the view's own page has thrown or logged. */
  errors = [];

  async open({
    files = {},
    settings,
    isTrusted = true,
    hasDebugger = false,
    viewport = { width: 1280, height: 900 },
    scale = 1,
  } = {}) {
    const home = (this.home = mkdtempSync(join(tmpdir(), 'hashscope-ui-')));
    mkdirSync((this.folder = join(home, 'project')));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    const env = { HASHSCOPE_DEBUGGER: findDebugger() ?? '' };
    this.server = await startServer({
      home,
      vsixes: hasDebugger ? [VSIX, packageDebugger(home)] : [VSIX],
      env,
      settings: { ...SETTINGS, ...settings },
      args: isTrusted ? ['--disable-workspace-trust'] : [],
    });
    this.browser = await launchBrowser();
    const context = await this.browser.newContext({
      viewport,
      deviceScaleFactor: scale,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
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

  async command(title, typed = `>${title}`) {
    for (let attempt = 0; ; attempt++) {
      // A key pressed inside a webview reaches the workbench late or not at all; the command centre is always there.
      await this.page.locator('.command-center-center').click();
      try {
        return await this.pick(title, typed);
      } catch (error) {
        // An editor or a view that takes the focus closes the palette.
        if (attempt === 3 || (await this.quickInput.isVisible())) throw error;
      }
    }
  }

  /** Chooses the entry of the open quick pick that has this text. */
  async pick(text, typed = text) {
    const row = this.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first();
    for (let attempt = 0; ; attempt++) {
      await this.quickInput.fill(typed, { timeout: 10_000 });
      try {
        return await row.click({ timeout: 3000 });
      } catch (error) {
        if (attempt === 8) throw error;
        await this.quickInput.fill(typed.slice(0, 1), { timeout: 1000 });
      }
    }
  }

  async answer(title, text) {
    await this.page.locator('.quick-input-title', { hasText: title }).waitFor();
    await this.quickInput.fill(text);
    await this.quickInput.press('Enter');
  }

  explorerItem(name) {
    return this.page.locator('.explorer-folders-view .monaco-list-row', { hasText: name }).first();
  }

  async menuItem(title) {
    // A menu ignores the mouse for a moment after it opens.
    await this.page.locator('.monaco-menu .action-item', { hasText: title }).last().hover();
    await this.page.keyboard.press('Enter');
  }

  /** Right-clicks a word, and chooses from Hashscope's submenu. */
  async menuOfEditor(word, title) {
    const { x, y } = await this.pointAt(word);
    await this.page.mouse.click(x, y, { button: 'right' });
    await this.page.locator('.monaco-menu .action-item', { hasText: 'Hashscope' }).hover();
    await this.menuItem(title);
  }

  async openFile(name) {
    await this.command('File: Focus on Files Explorer');
    await this.explorerItem(name).dblclick();
    await this.page.locator('.tab.active', { hasText: name }).waitFor();
    await this.editor.locator('.view-line').first().waitFor();
  }

  /** The middle of the first place where a word stands in the editor. */
  async pointAt(word) {
    const line = this.editor.locator('.view-line', { hasText: word }).first();
    return line.evaluate((element, wanted) => {
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      let offset =
        element.textContent.replaceAll('\u00a0', ' ').indexOf(wanted) + Math.floor(wanted.length / 2);
      while (offset >= walker.nextNode().length) offset -= walker.currentNode.length;
      const range = document.createRange();
      range.setStart(walker.currentNode, offset);
      range.setEnd(walker.currentNode, offset + 1);
      const { x, y, height } = range.getBoundingClientRect();
      return { x: x + 2, y: y + height / 2 };
    }, word);
  }

  async clickWord(word) {
    const { x, y } = await this.pointAt(word);
    await this.page.mouse.click(x, y);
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
    if (await field.evaluate(({ tagName }) => tagName === 'SELECT'))
      await field.selectOption({ label: value });
    else await field.fill(value).then(() => field.press('Enter'));
  }

  async perform(button, key) {
    await this.settled();
    await this.view.getByLabel('Key', { exact: true }).fill(key);
    await this.view.getByRole('button', { name: button, exact: true }).click();
  }

  async settled() {
    await this.page.waitForTimeout(REACTION_MS);
    await this.view.locator('progress').waitFor({ state: 'detached' });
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
    const { x, y } = await this.pointAt(word);
    await this.page.mouse.move(x + 400, y + 400);
    await hover.waitFor({ state: 'hidden' });
    await this.page.mouse.move(x, y, { steps: 3 });
    await hover.waitFor();
    return hover;
  }

  async setTheme(name, kind) {
    await this.command('Preferences: Color Theme');
    await this.page.locator('.quick-input-widget input[placeholder*="Theme"]').waitFor();
    await this.pick(name);
    await this.view.locator(`body[data-vscode-theme-kind="${kind}"]`).waitFor();
  }

  /** Back to no tables, no editors and no messages. */
  async reset() {
    const clear = this.view.getByRole('button', { name: 'Clear this table' });
    await this.command('View: Close All Editors');
    await this.command('Hashscope: Focus on Hashscope View');
    await this.view.locator('h1').waitFor({ state: 'attached' });
    while (await clear.count()) await clear.click({ timeout: 2000 }).catch(() => {});
    await this.command('Notifications: Clear All Notifications');
  }

  async close() {
    await this.browser.close();
    this.server.stop();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}
