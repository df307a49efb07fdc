import { defineConfig } from 'vitest/config';

/** Long comparisons with other tools, and fuzzing. */
const SLOW = 'test/**/*.slow.test.js';

export default defineConfig({
  test: {
    projects: [
      // Loading the source anew for each file would double the time.
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.js'], exclude: [SLOW], isolate: false } },
      { extends: true, test: { name: 'slow', include: [SLOW] } },
    ],
    // Most tests wait for a compiler, git or the CLI, so no core is kept free, and time-outs are generous.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
