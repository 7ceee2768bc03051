import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { api, expected, readPage } from "./api.js";

export async function start(origin, executablePath) {
  // With no names to look up, the browser reaches nothing but the loopback server.
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  const browser = await chromium.launch({ executablePath, args });
  async function test() {
    const context = await browser.newContext();
    const page = await context.newPage();
    const paths = [];
    page.on("request", (request) => paths.push(new URL(request.url()).pathname));
    await page.goto(`${origin}/`);
    await page.click("#order-7");
    await page.waitForFunction("document.title !== 'Orders'");
    assert.equal(await page.evaluate(readPage), expected);
    await context.close();
    assert.deepEqual(
      paths.filter((path) => path.startsWith("/api/")),
      Object.keys(api),
    );
  }
  return { test, stop: () => browser.close() };
}
