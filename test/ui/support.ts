import { afterAll, beforeAll, expect, onTestFailed, beforeEach } from 'vitest';
import { join } from 'node:path';
import { CACHE } from '../../scripts/lib/paths.mjs';
import { Workbench } from '../../scripts/lib/workbench.mjs';

/** One clean VS Code for a file's tests. A test that fails leaves a screenshot in .cache/failures. */
export function useWorkbench(options) {
  const workbench = new Workbench();
  beforeAll(() => workbench.open(options));
  beforeEach(({ task }) =>
    onTestFailed(
      async () =>
        void (await workbench.page.screenshot({
          path: join(CACHE, 'failures', `${task.name.replace(/\W+/g, '-')}.png`),
        })),
    ),
  );
  afterAll(async () => {
    await workbench.close();
    expect(workbench.errors).toEqual([]);
  });
  return workbench;
}

/** The text of everything that a locator finds, as an expectation that waits. */
export const expectText = (locator) =>
  expect.poll(async () => (await locator.allTextContents()).join('\n').replaceAll('\u00a0', ' '));

export const expectCount = (locator) => expect.poll(() => locator.count());

/** The words that an extension has decorated in the editor, with a CSS property of their decoration. */
export function decoratedWords({ editor }, property) {
  return editor.evaluate((root, name) => {
    const marks = [...root.querySelectorAll('[class*="TextEditorDecorationType"]')].filter((mark) =>
      mark.classList.contains('cdr'),
    );
    return marks
      .map((mark) => {
        const { left, right, top, height } = mark.getBoundingClientRect();
        const [start, end] = [left + 1, right - 1].map((x) =>
          document.caretRangeFromPoint(x, top + height / 2),
        );
        start.setEnd(end.startContainer, end.startOffset);
        return `${start} ${getComputedStyle(mark)[name]}`;
      })
      .sort();
  }, property);
}

export const clipboardOf = ({ page }) => page.evaluate(() => navigator.clipboard.readText());
