import { describe, expect, it } from "vitest";
import { gives, play } from "../play.ts";

const open = `const cache = await caches.open("v1"); const text = async (found) => (await found)?.text() ?? null;
  const rejection = (promise) => promise.then(() => "resolved", (error) => error.name + ": " + error.message);`;

describe("a cache", () => {
  gives(
    "gives a stored response any number of times, and uses up the one that was put",
    `${open} const response = new Response("one", { status: 201 });
     await cache.put("/a#x", response);
     return [response.bodyUsed, await text(cache.match("/a")), await text(cache.match("/a#y")), (await cache.match("/a")).status]`,
    [true, "one", "one", 201],
  );

  gives(
    "matches on the query, the method and Vary, unless told otherwise",
    `${open} const as = (shape) => new Request("/a?1", { headers: { "X-Shape": shape } });
     await cache.put(as("round"), new Response("round", { headers: { Vary: "X-Shape" } }));
     await cache.put(as("flat"), new Response("flat", { headers: { Vary: "X-Shape" } }));
     const head = new Request(as("flat"), { method: "HEAD" });
     return Promise.all([[as("flat")], [as("odd")], [as("odd"), { ignoreVary: true }], ["/a", { ignoreVary: true }],
       ["/a", { ignoreVary: true, ignoreSearch: true }], [head], [head, { ignoreMethod: true }]].map((query) => text(cache.match(...query))))`,
    ["flat", null, "round", null, "round", null, "flat"],
  );

  gives(
    "puts a replaced entry last, and says whether a deletion found anything",
    `${open} for (const url of ["/a", "/b", "/a", "/c"]) await cache.put(url, new Response(""));
     return [await cache.delete("/c"), await cache.delete("/c"), (await cache.keys()).map(({ url }) => url.at(-1))]`,
    [true, false, ["b", "a"]],
  );

  gives(
    "adds nothing of a batch in which one request fails or repeats",
    `${open} return [await rejection(cache.addAll(["/a", "/missing"])), await rejection(cache.addAll(["/a", "/a"])), (await cache.keys()).length]`,
    [
      "TypeError: Failed to execute 'addAll' on 'Cache': Request failed",
      "InvalidStateError: Failed to execute 'addAll' on 'Cache': duplicate requests (https://a.example/a)",
      0,
    ],
    { "/missing": { status: 404 } },
  );

  gives(
    "refuses a POST, a partial response, Vary: * and a used body",
    `${open} const used = new Response("x"); await used.text();
     return Promise.all([[new Request("/a", { method: "POST" }), new Response()], ["/a", new Response("", { status: 206 })],
       ["/a", new Response("", { headers: { Vary: "a, *" } })], ["/a", used]].map((pair) => cache.put(...pair).catch(({ message }) => message.split(": ")[1])))`,
    [
      "Request method 'POST' is unsupported",
      "Partial response (status code 206) is unsupported",
      "Vary header contains *",
      "Response body is already used",
    ],
  );

  gives(
    "keeps an opaque response opaque, and add() refuses one",
    `${open} const request = new Request("https://b.example/x", { mode: "no-cors" });
     await cache.put(request, await fetch(request));
     const { type, status } = await cache.match(request);
     return [type, status, (await rejection(cache.add(request))).slice(0, 9)]`,
    ["opaque", 0, "TypeError"],
    { "https://b.example/x": "secret" },
  );

  gives(
    "is searched by caches.match() in the order of creation, or by name",
    `${open} await (await caches.open("v2")).put("/a", new Response("two")); await cache.put("/a", new Response("one"));
     return [await text(caches.match("/a")), await text(caches.match("/a", { cacheName: "v2" })), await text(caches.match("/a", { cacheName: "v3" })),
       await caches.delete("v1"), await caches.has("v1"), await caches.keys(), await text(cache.match("/a"))]`,
    ["one", "two", null, true, false, ["v2"], "one"],
  );
});

it("caches are kept by origin and top-level site, until Clear-Site-Data removes them", async () => {
  const { trace } = await play({
    routes: { "/clear": { headers: { "Clear-Site-Data": '"storage"' } } },
    steps: [
      { open: "https://a.example/", as: "own" },
      { eval: "caches.open('v1').then((cache) => cache.add('/a'))" },
      { open: "https://b.example/" },
      { iframe: "https://a.example/", as: "framed" },
      { eval: "caches.keys()", in: "framed", returns: [] },
      { eval: "caches.keys()", in: "own", returns: ["v1"] },
      { eval: "fetch('/clear').then(() => caches.keys())", in: "own", returns: [] },
      { open: "http://a.example/" },
      { eval: "'caches' in self", returns: false },
    ],
  });
  expect(trace.join("\n")).toContain("puts https://a.example/a in a cache");
});
