import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // By default one core is left idle, which on two doubles the time.
    maxWorkers: availableParallelism(),
    projects: [
      {
        // Source that is tested unbundled finds its drivers and grammars in the build.
        resolve: {
          alias: [{ find: /^.*\/runtime-folder$/, replacement: '/test/support/runtime-folder.ts' }],
        },
        test: {
          name: 'unit',
          include: ['test/unit/**/*.test.ts'],
          setupFiles: ['test/support/breathe.ts'],
          testTimeout: 60_000,
          hookTimeout: 60_000,
        },
      },
      { test: { name: 'toolchains', include: ['test/toolchains/*.test.ts'], testTimeout: 180_000 } },
      {
        test: {
          name: 'ui',
          include: ['test/ui/**/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 300_000,
          expect: { poll: { timeout: 60_000 } },
          // The files run one after another, and share a VS Code.
          poolOptions: { forks: { singleFork: true, isolate: false } },
        },
      },
    ],
  },
});
