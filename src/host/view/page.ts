import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

/** Loads the view's script. It may run no other script, and reach nothing outside `dist/webview`. */
export function loadPage(
  webview: vscode.Webview,
  extensionUri: vscode.Uri,
  place: 'sidebar' | 'panel',
): void {
  const root = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
  const address = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(root, file)).toString();
  const nonce = randomBytes(16).toString('base64');
  // `data:` images are how a drawing is turned into a PNG.
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; img-src data:`;
  webview.options = { enableScripts: true, enableForms: true, localResourceRoots: [root] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Hashscope</title>
    <link rel="stylesheet" href="${address('main.css')}">
  </head>
  <body class="${place}"><script nonce="${nonce}" src="${address('main.js')}"></script></body>
</html>`;
}
