import { existsSync, readFileSync } from "node:fs";

/** The viewer's code and style sheet, each as one text. */
export interface Assets {
  readonly script: string;
  readonly style: string;
}

export const assetsFile = new URL("./viewer.json", import.meta.url);

let loading: Promise<Assets> | undefined;

/** The build bundles the viewer. Where the sources are run as they are, it is bundled on the spot. */
export function loadAssets(): Promise<Assets> {
  loading ??= existsSync(assetsFile)
    ? Promise.resolve(JSON.parse(readFileSync(assetsFile, "utf8")))
    : import("./bundle-viewer.ts").then(({ bundleViewer }) => bundleViewer());
  return loading;
}
