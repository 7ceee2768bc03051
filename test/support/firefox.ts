import { findBuiltInPatch } from "../../src/patches/index.ts";

export const firefox = findBuiltInPatch("firefox");
