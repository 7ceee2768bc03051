import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

async function exporting(body, ...steps) {
  const routes = { "https://a.example/": { body } };
  const folder = scratch({
    "a.yaml": JSON.stringify({ routes, steps: [{ open: "https://a.example/" }, ...steps] }),
  });
  const { stderr } = await uasim("export", "--wpt", join(folder, "a.yaml"), "--out", folder);
  const path = join(folder, "a.https.window.js");
  return existsSync(path) ? readFileSync(path, "utf8") : stderr;
}

const count = (path, count) => ({ expect: { request: `https://a.example/${path}`, count } });

test("a page's URLs are marked, so that a script can add to one", async () => {
  const page = "<img src=pixel><script>const log = (n) => fetch('/log?' + n)</script>";
  const source = await exporting(
    page,
    { eval: "log(1).then((r) => r.status)", returns: 200 },
    count("log?1", 1),
  );
  expect(source).toContain(
    "<img src=https://a.example/~/pixel><script>const log = (n) => fetch('/~/log?' + n)",
  );
  expect(source).toContain('tab1.eval("log(1).then((r) => r.status)", {"returns":200})');
});

test("a test waits for the document that a click or a traversal brings", async () => {
  const source = await exporting("<a href=/next>x</a>", { click: "a" }, { back: "tab" }, count("next", 1));
  expect(source).toMatch(
    /click\("a"\);\s+await tab1.arrives\("https:\/\/a.example\/next"\).*back\(\).*"restored":true/s,
  );
});

test.each([
  ["builds a URL that has no mark", "<script>fetch('a' + 1)</script>", [count("a1", 1)], /cannot move/],
  ["reads its own path", "<p>", [{ eval: "location.pathname", returns: "/" }], /step 2.*come out otherwise/],
  [
    "has a timer under way",
    "<script>setTimeout(() => fetch('/a'), 500)</script>",
    [count("a", 0)],
    /page's timer/,
  ],
  ["opens a window", "<script>open('/a')</script>", [count("a", 1)], /could not close/],
  [
    "needs one script's const in the next",
    "<p>",
    [{ eval: "const a = 1" }, { eval: "a", returns: 1 }],
    /step 3/,
  ],
  [
    "tells a user's click from a script's",
    "<a href=/a>x</a>",
    [{ click: "a" }, { expect: { request: "https://a.example/a", headers: { "sec-fetch-user": "?1" } } }],
    /stand in for the user's "click"/,
  ],
])("a scenario that %s is refused", async (_, page, steps, message) => {
  expect(await exporting(page, ...steps)).toMatch(message);
});
