import { defineConfig } from "vitest/config";

// The drafter's tests replace a module, so they cannot share modules with the others.
const drafts = "test/editing/draft/*.test.ts";
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "shared",
          include: ["test/**/*.test.ts"],
          exclude: [drafts, "**/node_modules/**"],
          isolate: false,
          ...limits,
        },
      },
      { test: { name: "isolated", include: [drafts], ...limits } },
    ],
  },
});
