import { defineConfig } from 'vitest/config';

/** These point the environment at a mock of AWS, so they share processes only with one another. */
const CLOUD = ['test/aws/**/*.test.ts'];

/** Those of them that only the stress run has. */
const LONG = ['test/aws/**/*.long.test.ts'];

const common = {
  setupFiles: 'test/support/each-file.ts',
  // Only there to end a hang: no test measures time.
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Node runs the source as it is, which halves the time that Vite's transform and its getters on every import take.
  experimental: { viteModuleRunner: false, nodeLoader: false },
};

const cloud = (mode: string) => ({
  ...common,
  name: 'cloud',
  include: CLOUD,
  exclude: mode === 'stress' ? [] : LONG,
  isolate: false,
});

/** Loading the library again for each file would take a quarter of the suite's time. */
const shared = {
  ...common,
  name: 'shared',
  include: ['test/**/*.test.ts'],
  exclude: CLOUD,
  isolate: false,
  restoreMocks: true,
};

/** These need programs that npm does not install, so each runs only in the mode of its name. */
const APART = [
  { ...common, name: 'browser', include: ['test/browser/*.browser.ts'] },
  { ...common, name: 'trino', include: ['test/trino/*.trino.ts'], testTimeout: 600_000, hookTimeout: 3_600_000 },
];

function projectsOf(mode: string) {
  const apart = APART.find(({ name }) => name === mode);
  return apart ? [apart] : [cloud(mode), shared];
}

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: 'test/support/setup.ts',
    maxWorkers: '100%',
    env: mode === 'stress' ? { FRONTIER_STRESS: '1' } : {},
    experimental: common.experimental,
    projects: projectsOf(mode).map((test) => ({ test })),
  },
}));
