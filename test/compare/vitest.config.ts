import { defineConfig } from "vitest/config";

// These tests need Chromium and Firefox on PATH, and run one browser at a time.
export default defineConfig({
  test: {
    include: ["test/**/*.browser.ts"],
    testTimeout: 300_000,
    hookTimeout: 120_000,
    fileParallelism: false,
    // A real browser on a busy machine can miss a deadline.
    retry: 1,
  },
});
