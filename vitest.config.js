import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Generous, because many tests start a compiler, git or the CLI; no test measures time.
  test: { include: ['test/**/*.test.{js,ts}'], testTimeout: 120_000, hookTimeout: 120_000 },
});
