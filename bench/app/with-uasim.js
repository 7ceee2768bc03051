import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { runScenario } from "../../dist/entry/index.js";
import { api, expected, readPage } from "./api.js";

const dir = fileURLToPath(new URL("dist", import.meta.url));

export function start(origin) {
  const routes = Object.fromEntries(
    Object.entries(api).map(([path, data]) => [
      origin + path,
      { headers: { "Content-Type": "application/json" }, body: JSON.stringify(data) },
    ]),
  );
  const steps = [
    { open: `${origin}/` },
    { click: "#order-7" },
    { eval: readPage, returns: expected },
    { close: "tab" },
    ...Object.keys(api).map((path) => ({ expect: { request: origin + path, count: 1 } })),
  ];
  async function test() {
    const { failures } = await runScenario({ spec: "chromium", routes, steps }, { dir });
    assert.deepEqual(failures, []);
  }
  return { test, stop() {} };
}
