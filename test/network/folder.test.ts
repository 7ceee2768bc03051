import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RouteTable } from "../../src/network/route-table.ts";
import { loadScenarioFile } from "../../src/scenario/load.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const files = {
  "secret.txt": "secret",
  "public-too/secret.txt": "secret",
  "public/.env": "secret",
  "public/.well-known/a.json": "known",
  "public/index.html": '<script src="app.JS"></script>',
  "public/app.JS": 'navigator.sendBeacon("https://log.example/")',
  "public/about.html": "about",
  "public/a b/é%.bin": "odd",
  "public/app.cjs": "cjs",
  "public/favicon.ico": "icon",
  "public/app.yaml": "yaml",
  "public/css": "bare",
  "public/docs/index.html": "docs",
};

function site(route = "https://a.example/*: { dir: public }") {
  const folder = scratch({ ...files, "s.yaml": `routes:\n  ${route}\nsteps: []` });
  symlinkSync(join(folder, "secret.txt"), join(folder, "public/out.txt"));
  symlinkSync(folder, join(folder, "public/up"));
  symlinkSync(join(folder, "public/about.html"), join(folder, "public/alias.txt"));
  const table = new RouteTable(loadScenarioFile(join(folder, "s.yaml"))[0].scenario.routes);
  return (path) => {
    const {
      status = 200,
      headers,
      body,
    } = table.take({ method: "GET", url: `https://a.example${path}` }).response;
    return { status, headers, body: body?.base64 ? atob(body.base64) : body };
  };
}

test.each([
  ["/about.html?x=/y", "text/html", "about"],
  ["/about", "text/html", "about"],
  ["/docs/", "text/html", "docs"],
  ["/app.JS", "text/javascript", files["public/app.JS"]],
  ["/a%20b/%C3%A9%.bin", "application/octet-stream", "odd"],
  ["/.well-known/a.json", "application/json", "known"],
  ["/app.cjs", "text/javascript", "cjs"],
  ["/favicon.ico", "image/x-icon", "icon"],
  ["/app.yaml", "text/yaml", "yaml"],
  ["/css", "application/octet-stream", "bare"],
  ["/alias.txt", "text/plain", "about"],
])("a folder serves %s as %s", (path, type, body) => {
  expect(site()(path)).toEqual({ status: 200, headers: { "Content-Type": type }, body });
});

test("a subfolder's URL is redirected to end in a slash", () => {
  expect(site()("/docs?a")).toMatchObject({
    status: 301,
    headers: { Location: "https://a.example/docs/?a" },
  });
});

test.each([
  "/missing",
  "/about.html/",
  "/a%20b/",
  "/.env",
  "/%2eenv",
  "/..%2fsecret.txt",
  "/%2e%2e/secret.txt",
  "/..%5csecret.txt",
  "/../public-too/secret.txt",
  "/out.txt",
  "/up/secret.txt",
  "/about.html%00",
  `/${"a".repeat(5000)}`,
])("nothing missing, hidden or outside is served: %#", (path) => {
  expect(site()(path).status).toBe(404);
});

test("the folder stands at the route's last slash", () => {
  expect(site("https://a.example/v1/*: { dir: public }")("/v1/about").body).toBe("about");
  expect(site("https://a.example/v1/ab*: { dir: public }")("/v1/about").body).toBe("about");
  expect(site('"*": { dir: public }')("/about").body).toBe("about");
});

test("the route's own headers win", () => {
  const get = site('"*": { dir: public, headers: { content-type: a/b, X: y } }');
  expect(get("/about").headers).toEqual({ "content-type": "a/b", X: "y" });
});

test.each([
  ['"*": { dir: nowhere }', /s.yaml:2:15: cannot serve .*no such file or folder/],
  ['"*": { dir: secret.txt }', /it is not a folder/],
  ['"*": { dir: public, body: a }', /"body" or "dir", but not both/],
  ["https://a.example/: { dir: public }", /ends in \*, as "https:\/\/a.example\/\*" does/],
])("%s is refused", (route, message) => {
  expect(() => site(route)).toThrow(message);
});

test("a folder's pages run", { timeout: 60_000 }, async () => {
  const scenario = `routes: { "https://a.example/*": { dir: public } }
steps: [open: https://a.example/, expect: { request: https://log.example/, count: 1 }]`;
  const { status, stdout } = await uasim("run", join(scratch({ ...files, "s.yaml": scenario }), "s.yaml"));
  expect([status, stdout]).toEqual([0, expect.stringContaining("1 passed")]);
});
