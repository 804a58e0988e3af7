import { defineConfig } from 'vitest/config';

/** These change the environment or the solver's routes, or wear out HiGHS's heap, so each file gets a process of its own. */
const ISOLATED = ['test/{aws,frontier,optimize}/**/*.test.ts'];

// Only there to end a hang: no test measures time.
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: 'test/support/setup.ts',
    maxWorkers: '100%',
    projects:
      mode === 'browser'
        ? [{ test: { ...limits, name: 'browser', include: ['test/browser/*.browser.ts'] } }]
        : [
            { test: { ...limits, name: 'isolated', include: ISOLATED } },
            // Loading the library again for each file would take a quarter of the suite's time.
            {
              test: {
                ...limits,
                name: 'shared',
                include: ['test/**/*.test.ts'],
                exclude: ISOLATED,
                isolate: false,
                restoreMocks: true,
              },
            },
          ],
  },
}));
