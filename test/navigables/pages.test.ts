import { readdirSync, readFileSync } from "node:fs";
import { describe } from "vitest";
import { parse } from "yaml";
import { behaviour } from "../support/behaviour.ts";

// These are files, so that `uasim compare` can hold them against a real browser.
const folder = new URL("pages/", import.meta.url);

describe.each(readdirSync(folder))("%s", (file) => {
  for (const yaml of readFileSync(new URL(file, folder), "utf8").split("---\n"))
    behaviour(parse(yaml).name, yaml);
});
