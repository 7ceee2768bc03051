import { defineConfig } from "vitest/config";

// These tests need Chromium on PATH, and the packages of this folder.
export default defineConfig({
  test: {
    include: ["test/libraries/*.library.ts"],
    testTimeout: 300_000,
    hookTimeout: 120_000,
    fileParallelism: false,
    // A real browser on a busy machine can miss a deadline.
    retry: 1,
  },
});
