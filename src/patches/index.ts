import type { Patch } from "../agent/patch.ts";
import chromium from "./browsers/chromium.ts";
import { errata } from "./errata/index.ts";
import { revisions } from "./revisions/index.ts";

export const builtInPatches: readonly Patch[] = [...errata, ...revisions, chromium];
