import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// The drafter's tests replace a module, so they cannot share modules with the others.
const drafts = "test/editing/draft/*.test.ts";
const madeOnce = fileURLToPath(new URL("test/support/made-once.ts", import.meta.url));
const common = {
  alias: [{ find: /^.*\/package\/built\.ts$/, replacement: madeOnce }],
  experimental: { fsModuleCache: true },
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Tests run most code too briefly to repay V8's dearest compiling, and its heap starts too small for jsdom.
  execArgv: ["--no-turbo-inlining", "--min-semi-space-size=32", "--max-semi-space-size=32"],
};

export default defineConfig({
  test: {
    maxWorkers: "100%",
    globalSetup: madeOnce,
    projects: [
      {
        test: {
          name: "shared",
          include: ["test/**/*.test.ts"],
          exclude: [drafts, "**/node_modules/**"],
          isolate: false,
          ...common,
        },
      },
      { test: { name: "isolated", include: [drafts], ...common } },
    ],
  },
});
