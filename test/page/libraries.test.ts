import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { gives, js, play, requestsOf } from "./play.ts";

const modules = join(dirname(createRequire(import.meta.url).resolve("jsdom")), "../..");
const library = (path) => js(readFileSync(join(modules, path), "utf8"));
const json = (value, more) => ({
  body: JSON.stringify(value),
  headers: { "Content-Type": "application/json" },
  ...more,
});

describe.each(["xhr", "fetch"])("axios, over %s,", (adapter) => {
  const routes = {
    "/": "<script src=/axios.js></script>",
    "/axios.js": library("axios/dist/axios.min.js"),
    "/item": json({ id: 7 }, { delay: 5 }),
    "/gone": json({}, { status: 404 }),
    "/held": { hold: true },
  };

  gives(
    "gets JSON, and tells a 404, a timeout and a CORS failure apart",
    `
    const client = axios.create({ adapter: "${adapter}", timeout: 100 });
    const failure = (url) => client.get(url).catch((error) => error.response?.status ?? error.message.split(" ")[0].toLowerCase());
    return [(await client.post("/item", { a: 1 })).data, await failure("/gone"), await failure("/held"), await failure("https://b.example/")]`,
    [{ id: 7 }, 404, "timeout", "network"],
    routes,
  );
});

it("ky, as a graph of modules, retries after the time that the server asks for", async () => {
  const files = ["index.js"];
  const routes = { "/api": [json({}, { status: 503, headers: { "Retry-After": "2" } }), json("fine")] };
  for (const file of files) {
    const { body } = (routes[`/ky/${file}`] = library(`ky/distribution/${file}`));
    const imports = [...body.matchAll(/^(?:import|export) .* from '(\..*)';/gm)].map(([, path]) =>
      new URL(path, `file:///${file}`).pathname.slice(1),
    );
    files.push(...imports.filter((path) => !files.includes(path)));
  }
  const steps = [
    { open: "https://a.example/" },
    { eval: "import('/ky/index.js').then(({ default: ky }) => ky('/api').json())", returns: "fine" },
  ];
  const { requests } = await play({ routes, steps });
  expect(requests.filter(({ url }) => url.endsWith("/api")).map(({ time }) => time)).toEqual([0, 2000]);
});

it("Mixpanel holds its batch, and sends it as a beacon when the page is hidden for good", async () => {
  const page = `<script src=/mixpanel.js></script><script>
    mixpanel.init("token", { api_host: "https://log.example", api_payload_format: "json", batch_flush_interval_ms: 60000 });
    setTimeout(() => mixpanel.track("Kettle viewed"), 500)</script>`;
  const track = { request: "https://log.example/track/", method: "POST" };
  await play({
    routes: { "/": page, "/mixpanel.js": library("mixpanel-browser/dist/mixpanel.umd.js") },
    steps: [
      { open: "https://a.example/" },
      { wait: "2s" },
      { expect: { ...track, count: 0 } },
      { navigate: "/next" },
      { expect: { ...track, body: { contains: "Kettle%20viewed" } } },
    ],
  });
});

it("quicklink prefetches the links in view that are of the page's origin", async () => {
  const page = `<a href=/one></a><a hidden href=/hidden></a><a href=https://b.example/></a><script src=/quicklink.js></script><script>onload = () => quicklink.listen()</script>`;
  const requests = await requestsOf(
    page,
    { "/quicklink.js": library("quicklink/dist/quicklink.umd.js") },
    { wait: "1s" },
  );
  expect(requests.slice(1)).toMatchObject([{ url: "/one", headers: { "sec-purpose": "prefetch" } }]);
});
