import { JSDOM, VirtualConsole } from "jsdom";
import { expect, onTestFinished } from "vitest";
import { formatHtml } from "../../../src/report/html/page.ts";

/** The report with its viewer running. jsdom has no layout, so each list draws only its first rows. */
export async function open(cases, hash = "", title = "uasim run") {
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
  onTestFinished(() => {
    window.close();
    expect(errors).toEqual([]);
  });
  const { document } = window;
  return {
    document,
    texts: (selector) => [...document.querySelectorAll(selector)].map(({ textContent }) => textContent),
    filter: (words, key) => {
      const box = Object.assign(document.querySelector("input"), { value: words });
      box.dispatchEvent(new window.Event("input"));
      if (key) box.dispatchEvent(new window.KeyboardEvent("keydown", { key }));
    },
  };
}
