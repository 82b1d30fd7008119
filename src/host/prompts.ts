// Every question to the user. VS Code closes a box when the focus moves, and the typing is lost with it: a
// debugger that stops or a view that loads is enough. These stay open until they are answered or dismissed,
// and dismissing one cancels the command.

import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { orCancel } from './messages';

export async function askForText(options: vscode.InputBoxOptions): Promise<string> {
  return orCancel(await vscode.window.showInputBox({ ...options, ignoreFocusOut: true }));
}

export async function askForChoice<Item extends vscode.QuickPickItem>(
  items: readonly Item[],
  options: Omit<vscode.QuickPickOptions, 'canPickMany'>,
): Promise<Item> {
  return orCancel(await vscode.window.showQuickPick(items, { ...options, ignoreFocusOut: true }));
}

/** A list that is complete this soon is shown only once, so that no row moves under the pointer. */
const LISTING_MS = 400;

/** Offers `first` if the whole list is slow to come, and the rest when it does. */
export async function askWhileListing<Item extends vscode.QuickPickItem>(
  title: string,
  first: readonly Item[],
  list: (token: vscode.CancellationToken) => Promise<readonly Item[]>,
): Promise<Item> {
  const listing = new vscode.CancellationTokenSource();
  const picker = Object.assign(vscode.window.createQuickPick<Item>(), {
    title,
    items: first,
    busy: true,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  try {
    const listed = list(listing.token).then((items) => {
      if (listing.token.isCancellationRequested) return;
      const [active] = picker.activeItems;
      Object.assign(picker, { items, busy: false });
      const same = items.find(
        ({ label, description }) => label === active?.label && description === active.description,
      );
      if (same) picker.activeItems = [same];
    });
    await Promise.race([listed, pause(LISTING_MS)]);
    return orCancel(
      await new Promise<Item | undefined>((resolve) => {
        picker.onDidAccept(() => picker.selectedItems.length > 0 && resolve(picker.selectedItems[0]));
        picker.onDidHide(() => resolve(undefined));
        picker.show();
      }),
    );
  } finally {
    listing.cancel();
    picker.dispose();
  }
}

/** At least one: choosing none cancels. */
export async function askForSeveral<Item extends vscode.QuickPickItem>(
  items: readonly Item[],
  options: vscode.QuickPickOptions,
): Promise<Item[]> {
  const picked = await vscode.window.showQuickPick(items, {
    ...options,
    canPickMany: true,
    ignoreFocusOut: true,
  });
  return orCancel(picked?.length ? picked : undefined);
}
