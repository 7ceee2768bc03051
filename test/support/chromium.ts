import { findBuiltInPatch } from "../../src/patches/index.ts";

export const chromium = findBuiltInPatch("chromium");
