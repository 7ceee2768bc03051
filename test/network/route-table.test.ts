import { describe, expect, it } from "vitest";
import { RouteTable } from "../../src/network/route-table.ts";
import { splitRouteKey } from "../../src/scenario/url-pattern.ts";

const request = (key, headers = {}) => ({
  method: "GET",
  ...splitRouteKey(key),
  header: (name) => headers[name] ?? null,
});
const winner = (keys, key) =>
  new RouteTable(keys.map((body) => ({ ...splitRouteKey(body), responses: [{ body }] }))).take(request(key))
    ?.response.body;

describe("a route key", () => {
  it.each([
    ["https://a.example", "https://a.example/"],
    ["HTTPS://A.example:443/x#part", "https://a.example/x"],
    ["https://a.example/x", "https://a.example/x?q=1"],
    ["https://a.example/x?q=*", "https://a.example/x?q=1"],
    ["https://a.example/app.*", "https://a.example/app.js"],
    ["https://a.example/.*", "https://a.example/.well-known"],
    ["https://a.example*", "https://a.example:8443/x"],
    ["https://bücher.example/größe/*", "https://xn--bcher-kva.example/gr%C3%B6%C3%9Fe/1"],
    ["http://*", "http://a.example/"],
    ["*", "https://a.example/"],
    ["post *", "POST https://a.example/"],
  ])("%s matches %s", (key, url) => expect(winner([key], url)).toBe(key));

  it.each([
    ["https://a.example/x", "https://a.example/xy"],
    ["https://a.example/x?q=1", "https://a.example/x"],
    ["https://a.example/x?q=1", "https://a.example/x?q=12"],
    ["https://a.example/.*", "https://a.example/x"],
    ["http://*", "https://a.example/"],
    ["https://a.example/*/x", "https://a.example/1/y"],
    ["POST *", "https://a.example/"],
    ["PATCH *", "patch https://a.example/"],
  ])("%s does not match %s", (key, url) => expect(winner([key], url)).toBeUndefined());
});

describe("among routes that match", () => {
  it.each([
    ["the longest URL", "https://a.example/x", "GET https://a.example/*"],
    ["a query", "https://a.example/x?q", "https://a.example/x"],
    ["what is spelt out after a wildcard too", "https://*.example/x?q", "https://a.example/*"],
    ["an exact URL over any wildcard in it", "https://a.example/x", "https://a.example/**/x"],
    ["then a method", "GET https://a.example/x", "https://a.example/x"],
    ["then an exact URL", "https://a.example/x", "https://a.example/x*"],
  ])("%s wins, in either order", (_, best, other) => {
    expect(winner([best, other], "https://a.example/x?q")).toBe(best);
    expect(winner([other, best], "https://a.example/x?q")).toBe(best);
  });
});

describe("a list of responses", () => {
  const serve = (table, headers) => table.take(request("https://a.example/", headers)).response.body;
  const member = { when: { cookie: { contains: "id=" } }, body: "member" };

  it("is served in turn, the last one repeats, and a conditional one takes no turn", () => {
    const table = new RouteTable([{ url: "*", responses: [{ body: "1" }, member, { body: "2" }] }]);
    expect([{ cookie: "id=1" }, {}, {}, {}].map((headers) => serve(table, headers))).toEqual([
      "member",
      "1",
      "2",
      "2",
    ]);
  });

  it("passes to the next route when no condition holds", () => {
    const table = new RouteTable([
      { url: "https://a.example/", responses: [member] },
      { url: "*", responses: [{ body: "guest" }] },
    ]);
    expect(serve(table, {})).toBe("guest");
  });
});
