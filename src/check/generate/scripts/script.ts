import type { Document } from "../../../navigables/records.ts";
import type { Draw } from "../draw.ts";
import type { RunningBrowser } from "../running-browser.ts";

/** Writes a script for a document. Its value is what a page could learn from it. */
export type Script = (draw: Draw, document: Document, browser: RunningBrowser) => string;

export const literal = (value: unknown): string => JSON.stringify(value);
