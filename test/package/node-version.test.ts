import { readFileSync } from "node:fs";
import semver from "semver";
import { expect, test } from "vitest";

const read = (name) => JSON.parse(readFileSync(new URL(`../../${name}`, import.meta.url), "utf8"));

test("every Node.js that the package admits is admitted by all that it installs", () => {
  const ours = read("package.json").engines.node;
  const stated = Object.entries(read("package-lock.json").packages).filter(
    ([, { dev, engines }]) => !dev && engines?.node,
  );
  expect(stated.map(([path]) => path)).toContain("node_modules/jsdom");
  expect(
    stated.filter(([, { engines }]) => !semver.subset(ours, engines.node)).map(([path]) => path),
  ).toEqual([]);
});
