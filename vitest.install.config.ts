import { defineConfig } from "vitest/config";

// These tests install the package, so they need a registry.
export default defineConfig({
  test: { include: ["test/install/*.install.ts"], testTimeout: 300_000, hookTimeout: 900_000 },
});
