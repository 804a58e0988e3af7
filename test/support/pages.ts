import { afterEach, expect } from 'vitest';
import { open } from './browser.ts';

/** Returns a way to open pages. After each test they are closed, and must have had no fault. */
export function checkedPages() {
  const opened = [];
  afterEach(async () => {
    for (const { page, faults } of opened.splice(0)) {
      await page.close();
      expect(faults).toEqual([]);
    }
  });
  return async (browser, path, width) => {
    const shown = await open(browser, path, width);
    opened.push(shown);
    return shown.page;
  };
}
