import { join } from "node:path";
import { build } from "vite";

export const SHOP = "https://shop.example";

/** Builds `sites/NAME` as its makers would for production, and gives the folder that holds the result. */
export async function buildSite(name) {
  const outDir = join(import.meta.dirname, "dist", name);
  await build({
    root: join(import.meta.dirname, "sites", name),
    logLevel: "error",
    define: { "process.env.NODE_ENV": '"production"' },
    esbuild: { jsx: "automatic", jsxDev: false },
    build: { outDir, emptyOutDir: true },
  });
  return outDir;
}

/** A response from a collector on another origin, which lets any page read it. */
export function collected(value = {}) {
  return {
    body: JSON.stringify(value),
    headers: { "Content-Type": "application/json", "Access-Control-Allow-Credentials": "true" },
    echo: {
      "Access-Control-Allow-Origin": "Origin",
      "Access-Control-Allow-Headers": "Access-Control-Request-Headers",
    },
  };
}
