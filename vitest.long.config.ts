import { defineConfig } from "vitest/config";

// Searches, and tests that wait for real time limits.
export default defineConfig({
  test: {
    include: ["test/**/*.long.ts"],
    testTimeout: 300_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: "100%",
  },
});
