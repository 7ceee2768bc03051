import { builtOrMade } from "../../package/built.ts";

/** The viewer's code and style sheet, each as one text. */
export interface Assets {
  readonly script: string;
  readonly style: string;
}

export const assetsFile = new URL("./viewer.json", import.meta.url);

export const loadAssets: () => Promise<Assets> = builtOrMade(assetsFile, async () =>
  (await import("./bundle-viewer.ts")).bundleViewer(),
);
