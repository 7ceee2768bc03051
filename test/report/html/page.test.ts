import { describe, expect, it } from "vitest";
import { differsInChromium, failedCase, hostile, hostileCase } from "../sample-cases.ts";
import { open } from "./open.ts";
import { caseOf, closingTab, record } from "./record.ts";

describe("the HTML report", () => {
  it("opens at the step that failed, with its reason's link", async () => {
    const { document, texts } = await open([{ ...failedCase, runs: [await record(closingTab)] }]);
    expect(texts("#steps [aria-selected=true] .verb")).toEqual(["fetchLater"]);
    expect(texts(".frame .caption")).toEqual(["448 KiB free of 512 KiB", "40,883 B free of 64 KiB"]);
    expect(document.querySelector(".problems a").href).toBe("https://fetch.spec.whatwg.org/#x");
  });

  it("opens at the case, step and request that its address names", async () => {
    const cases = [failedCase, { ...failedCase, runs: [await record(closingTab)] }];
    const { texts } = await open(cases, "#case=2&step=5&request=5");
    expect(texts(".frames h2, .target")).toEqual(["POST https://stats.example/click", "Frames after step 5"]);
  });

  it("lists several cases with the failures first, and does so for an address that names none of them", async () => {
    const passed = { ...failedCase, name: "fine", verdict: "passed", problems: [] };
    expect((await open([passed, failedCase], "#case=9")).texts(".cases .name")).toEqual([
      "A beacon arrives",
      "fine",
    ]);
  });

  it("leads from each failure in a repeat to its own round and request", async () => {
    const { document, texts } = await open([
      await caseOf(`
routes: { https://a.example/2: { status: 500 }, https://a.example/4: { status: 503 } }
steps:
  - open: https://a.example/
  - { repeat: 4, counter: n, steps: [{ fetch: /$n, as: it }, { expect: { fetch: it, status: 200 } }] }
  - expect: { request: https://a.example/never }`),
    ]);
    const visited = [...document.querySelectorAll(".problems button")].map((link) => {
      link.click();
      return [link.textContent, ...texts(".target, .events h2")];
    });
    expect(visited).toEqual([
      ["Step 2, round 2", "GET https://a.example/2", "During step 2, round 2"],
      ["Step 2, round 4", "GET https://a.example/4", "During step 2, round 4"],
      ["Step 3", "During step 3"],
    ]);
  });

  it("finds with the filter `lost` all that the ledger calls lost, and goes to it on Enter", async () => {
    const run = await record(`
steps:
  - open: https://a.example/
  - sendBeacon: /arrives
  - { sendBeacon: /refused, body: { bytes: 65KiB }, returns: false }
  - { fetchLater: /too-big, method: POST, body: { bytes: 65KiB }, throws: QuotaExceededError }
  - fetchLater: /stranded
  - quit`);
    const { document, texts, filter } = await open(
      [{ ...failedCase, problems: [], runs: [run] }],
      "#request=1",
    );
    filter("lost", "Enter");
    expect(texts(".request .path")).toEqual(["/refused", "/too-big", "/stranded"]);
    expect([document.activeElement.id, ...texts(".target")]).toEqual([
      "requests-0",
      "https://a.example/refused",
    ]);
    filter("no such thing");
    expect(texts(".waterfall .empty:not([hidden])")).toEqual(["No request has all the words of the filter."]);
  });

  it("filters its overview by words in any order, from names, verdicts and messages", async () => {
    const passed = { ...failedCase, name: "A beacon is sent", verdict: "passed", problems: [] };
    const refused = {
      ...failedCase,
      name: "typo",
      verdict: "error",
      problems: [{ message: "unknown verb" }],
    };
    const { document, texts, filter } = await open([passed, failedCase, refused]);
    const kept = (words) => (filter(words), texts(".cases .name"));
    expect(["SENT  beacon", "offline failed", "bad input", "sent arrives"].map(kept)).toEqual([
      ["A beacon is sent"],
      ["A beacon arrives"],
      ["typo"],
      [],
    ]);
    filter("verb", "Enter");
    expect(document.activeElement.getAttribute("href")).toBe("#case=3");
  });

  it("says, in the overview and on its page, that a browser would judge a scenario otherwise", async () => {
    const cases = [{ ...failedCase, name: "fine", verdict: "passed", problems: [] }, differsInChromium];
    expect((await open(cases)).texts(".cases .name")).toEqual([
      "A beacon arriveswould fail in chromium, at step 3",
      "fine",
    ]);
    expect((await open(cases, "#case=2")).texts(".browsers p")).toEqual([
      "would fail in chromium, at step 3",
      "count: expected 1, but found 0",
      "this run followed the specs; --spec chromium gives that one",
    ]);
  });

  it("goes on from one failure to the next, past what passed", async () => {
    const { document } = await open(
      [failedCase, { ...failedCase, verdict: "passed", problems: [] }, failedCase],
      "#case=1",
    );
    expect([...document.querySelectorAll("nav a")].map(({ hash }) => hash)).toEqual([
      "",
      "#case=2",
      "#case=3",
    ]);
  });

  it("opens a scenario that passes at the step where a browser would fail it", async () => {
    const { texts } = await open([{ ...differsInChromium, runs: [await record(closingTab)] }]);
    expect(texts(".browsers button, .events h2")).toEqual(["Step 3", "During step 3"]);
  });

  it("keeps text from a scenario, a page and a patch as text", async () => {
    const markup = "</script><img src=x onerror=alert(1)>";
    const scenario = {
      routes: { "https://a.example/": { body: `<script>console.log("<img src=x>")</script>` } },
      steps: [
        { open: "https://a.example/" },
        { fetch: "/", method: "POST", headers: { "X-A": markup }, body: markup },
      ],
    };
    const runs = [{ ...(await record(JSON.stringify(scenario))), label: hostile }];
    const { document, texts } = await open(
      [{ ...hostileCase, description: hostile, runs }],
      "#step=1&request=2",
      hostile,
    );
    expect(document.querySelectorAll("img, a, [onerror]")).toHaveLength(0);
    expect(document.scripts).toHaveLength(2);
    expect(texts(".headers dd")).toContain(markup);
    expect(texts(".hop pre")).toEqual([markup]);
    expect(texts(".events .text")).toContain("console.log: <img src=x>");
    expect(texts("h1")[0]).toContain("\\u001b[31m\\u0000\\u202e");
  });
});
