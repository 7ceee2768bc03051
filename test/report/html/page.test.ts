import { JSDOM, VirtualConsole } from "jsdom";
import { describe, expect, it, onTestFinished } from "vitest";
import { formatHtml } from "../../../src/report/html/page.ts";
import { failedCase, hostile, hostileCase } from "../sample-cases.ts";
import { closingTab, record } from "./record.ts";

/** The report with its viewer running. jsdom has no layout, so each list draws only its first rows. */
async function open(cases, hash = "", title = "uasim run") {
  const errors = [];
  const html = await formatHtml(
    title,
    title,
    cases.map((item) => ({ description: "", runs: [], ...item })),
  );
  const { window } = new JSDOM(html, {
    url: `https://report.example/${hash}`,
    runScripts: "dangerously",
    virtualConsole: new VirtualConsole().on("jsdomError", (error) => errors.push(error)),
    beforeParse(scope) {
      scope.ResizeObserver = class {
        observe() {}
      };
    },
  });
  onTestFinished(() => window.close());
  expect(errors).toEqual([]);
  const texts = (selector) =>
    [...window.document.querySelectorAll(selector)].map(({ textContent }) => textContent);
  return { document: window.document, texts };
}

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
      "#step=1",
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
