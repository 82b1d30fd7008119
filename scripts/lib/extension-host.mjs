// Runs a module inside a real VS Code's extension host, with Hashscope loaded from this checkout.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { launchBrowser } from './browser.mjs';
import { DEBUGGER_EXTENSION, findDebuggers, packageDebugger } from './debugger.mjs';
import { CACHE, ROOT } from './paths.mjs';
import { remote, startTestServer } from './server.mjs';

/** Nobody watches this window, so it need not animate, nor open the debugger's views at every launch. */
const SETTINGS = {
  'workbench.reduceMotion': 'on',
  'debug.openDebug': 'neverOpen',
  'debug.internalConsoleOptions': 'neverOpen',
};

/**
 * Resolves to the exit status. `module` exports `run`, and gets a new, empty workspace folder. On the server, a run
 * fails if it reports nothing for `silenceMs`.
 */
export async function runInExtensionHost(module, env = {}, silenceMs = 15 * 60_000) {
  const home = mkdtempSync(join(tmpdir(), 'hashscope-host-'));
  const job = {
    module,
    silenceMs,
    home,
    folder: join(home, 'workspace'),
    env: { HASHSCOPE_ROOT: ROOT, HASHSCOPE_DEBUGGERS: JSON.stringify(findDebuggers()), ...env },
  };
  mkdirSync(job.folder);
  try {
    const desktop = await downloadDesktop();
    return await (desktop ? runOnDesktop(desktop, job) : runOnServer(job));
  } finally {
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function downloadDesktop() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  return downloadAndUnzipVSCode({ cachePath: join(CACHE, 'vscode-desktop') }).catch(() =>
    console.log('Desktop VS Code cannot be downloaded; using the server.'),
  );
}

function runOnDesktop(vscodeExecutablePath, { module, home, folder, env }) {
  const launchArgs = [
    folder,
    '--disable-workspace-trust',
    `--user-data-dir=${join(home, 'data')}`,
    `--extensions-dir=${join(home, 'extensions')}`,
  ];
  const options = {
    vscodeExecutablePath,
    extensionDevelopmentPath: [ROOT, DEBUGGER_EXTENSION],
    extensionTestsPath: module,
    extensionTestsEnv: env,
    launchArgs,
  };
  return runTests(options).catch(() => 1);
}

async function runOnServer({ module, silenceMs, home, folder, env }) {
  // Without the smoke-test driver, the path of the tests is silently ignored.
  const server = await startTestServer({
    home,
    env,
    settings: SETTINGS,
    vsixes: [packageDebugger(home)],
    args: ['--disable-workspace-trust', '--vscode-option', 'enable-smoke-test-driver'],
  });
  const browser = await launchBrowser();
  let watchdog;
  try {
    const page = await browser.newPage();
    return await new Promise((resolve, reject) => {
      watchdog = setTimeout(() => {
        console.error('The run inside VS Code has gone silent.');
        resolve(1);
      }, silenceMs);
      // The server logs a great deal. Only lines that begin with `» `, and errors in Hashscope's bundles, are passed on.
      const relay = (text) => {
        if (text.startsWith('» ')) {
          watchdog.refresh();
          console.log(text.slice(2));
        } else if (/dist\/(extension|worker)\.js/.test(text)) console.error(text);
      };
      const payload = [
        ['extensionDevelopmentPath', remote(ROOT)],
        ['extensionTestsPath', remote(module)],
        ['skipWelcome', 'true'],
      ];
      Promise.all([
        page.exposeFunction('codeAutomationLog', (_, parts) => relay([parts].flat().join(' '))),
        page.exposeFunction('codeAutomationExit', resolve),
      ])
        .then(() => page.goto(server.urlOf(folder, payload), { timeout: silenceMs }))
        .catch(reject);
    });
  } finally {
    clearTimeout(watchdog);
    await browser.close();
    server.stop();
  }
}
