import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import type { Assets } from "./assets.ts";

/** The path holds from both src/ and dist/. */
const viewerFolder = new URL("../../../src/report/html/viewer/", import.meta.url);

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(entry, viewerFolder))],
    bundle: true,
    minify: true,
    write: false,
    target: ["chrome123", "firefox120", "safari17.5"],
  });
  return outputFiles.map(({ text }) => text).join("");
}

export async function bundleViewer(): Promise<Assets> {
  return { script: await bundle("main.ts"), style: await bundle("styles/main.css") };
}
