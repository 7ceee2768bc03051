import { describe, expect, it } from "vitest";
import { holds, play } from "../support/scenario.ts";

describe("leaving a page", () => {
  it("freezes it last, and resumes it first", async () => {
    await holds(`eval: 'self.seen = []; for (const type of ["pagehide", "visibilitychange", "freeze", "resume", "pageshow"]) addEventListener(type, () => seen.push(type), true)'
      navigate: /1
      back: tab
      eval: seen.join(" "), returns: pagehide visibilitychange freeze resume visibilitychange pageshow`);
  });

  it("stops a cached page's timers, and lets them run out after it is back", async () => {
    await holds(`eval: 'self.ran = false; setTimeout(() => (ran = true), 3000); 0'
      wait: 1s
      navigate: /1
      wait: 5s
      back: tab
      wait: 1999ms
      eval: ran, returns: false
      wait: 1ms
      eval: ran, returns: true`);
  });

  it("gives a cached page no broadcast, then or later", async () => {
    await holds(`eval: 'self.heard = 0; self.channel = new BroadcastChannel("a"); channel.onmessage = () => heard++; 0'
      navigate: /1
      eval: new BroadcastChannel("a").postMessage(1)
      back: tab
      eval: heard, returns: 0`);
  });

  it("gives a request from beforeunload time to leave as the tab closes, but none to travel", async () => {
    const steps = (count) => `eval: 'onbeforeunload = () => void fetch("/bye"); 0'
      close: tab
      wait: 1s
      expect: { request: https://a.example/bye, count: ${count} }`;
    await holds(steps(1));
    await holds(steps(0), "routes: { https://a.example/bye: { uploadDelay: 1ms } }");
  });

  it("posts a form again for a reload, and not for going back", async () => {
    await holds(
      `click: button
      reload: tab
      goto: https://x.example/
      back: tab
      expect: { request: https://a.example/p, count: 2 }
      reload: tab
      expect: { request: https://a.example/p, method: POST, count: 3 }`,
      `agent: { bfcache: false }\nroutes: { https://a.example/: { body: "<form method=post action=/p><button>" } }`,
    );
  });

  it.each([
    ["Content-Security-Policy", 0],
    ["Content-Security-Policy-Report-Only", 1],
  ])("reports a redirected form to a form-action in %s, by its first URL", async (header, count) => {
    await holds(
      `click: button
      expect: { request: https://a.example/report, count: 1, body: { contains: '"blocked-uri":"https://a.example/r"' } }
      expect: { request: https://x.example/, count: ${count} }`,
      `routes:
  https://a.example/: { headers: { ${header}: "form-action 'self'; report-uri /report" }, body: "<form method=post action=/r><button>" }
  https://a.example/r: { status: 302, headers: { Location: "https://x.example/" } }`,
    );
  });

  it("restores a page whose time runs out while the next one is being left", async () => {
    const steps = `navigate: /1
      eval: 'onpagehide = () => { const x = new XMLHttpRequest(); x.open("GET", "/slow", false); x.send() }; 0'
      back: tab
      expect: { document: tab, source: bfcache }`;
    await holds(steps, "routes: { https://a.example/slow: { delay: 11min } }", "chromium");
  });

  it("tells why the page is not kept, and again on going back", async () => {
    const { trace } = await play(
      "fetch: /h\nnavigate: /1\nback: tab",
      "routes: { https://a.example/h: { hold: true } }",
    );
    expect(trace.filter((line) => line.includes("[bfcache-fetch-aborted]"))).toEqual([
      expect.stringContaining("keeps https://a.example/ out of the back/forward cache"),
      expect.stringContaining("cannot restore https://a.example/"),
    ]);
  });
});
