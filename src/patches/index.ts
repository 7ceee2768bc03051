import type { Patch } from "../agent/patch.ts";
import chromium from "./browsers/chromium.ts";

export const builtInPatches: readonly Patch[] = [chromium];
