import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

it("uasim eject writes code that type-checks in any folder, as the manual's patches do", async () => {
  const manual = Array.from(
    readFileSync("docs/patches.md", "utf8").matchAll(/```ts\n(import .*?)```/gs),
    ([, code]) => code,
  );
  const folder = scratch(Object.fromEntries(manual.map((code, index) => [`example${index}.ts`, code])));
  await uasim("eject", "--all", "--out", join(folder, "all.ts"), "--types");
  // The sources stand in for the declarations that a build makes.
  const settings = JSON.parse(
    readFileSync(join(folder, "tsconfig.json"), "utf8").replace(/dist([\\/]+[\w-]+)\.d\.ts/g, "src$1.ts"),
  );
  Object.assign(settings.compilerOptions, {
    allowImportingTsExtensions: true,
    noUncheckedIndexedAccess: true,
    types: ["node"],
    typeRoots: [resolve("node_modules/@types")],
  });
  settings.include = ["*.ts", resolve("src/**/*.d.ts")];
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(settings));
  writeFileSync(
    join(folder, "wrong.ts"),
    'import { definePatch } from "uasim";\n// @ts-expect-error\ndefinePatch({ id: "", summary: "", algorithms: () => ({ blockBadPort: () => 1 }) });\n',
  );
  const check = () =>
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder], { stdio: "inherit" });
  expect(manual.length).toBeGreaterThan(1);
  expect(check).not.toThrow();
});
