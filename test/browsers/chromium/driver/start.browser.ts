import { expect, it, onTestFinished } from "vitest";
import { installation } from "../../../../src/browsers/chromium/driver/installation.ts";
import { startFirst } from "../../../../src/browsers/chromium/driver/start.ts";
import { findPrograms } from "../../../../src/browsers/driving/programs.ts";
import { program, withoutSandbox } from "./broken-browsers.ts";

it("starts the next browser when one has no usable sandbox, and does not try that one again", async () => {
  const broken = program(withoutSandbox);
  const programs = [broken, ...findPrograms(installation, undefined)];
  const browser = await startFirst(programs, () => ({ args: ["--host-resolver-rules=MAP * ~NOTFOUND"] }));
  onTestFinished(() => browser.close());
  expect(await browser.version()).toMatch(/Chrome\/\d+/);
  expect(programs).not.toContain(broken);
});
