import { expect, test } from "vitest";
import { run } from "../support/scenario.ts";
import { T } from "../support/sites.ts";
import { serviceWorkerCases } from "./reason-cases.ts";

const script = (body) => ({ headers: { "Content-Type": "text/javascript" }, body });

test.each(Object.entries(serviceWorkerCases))(
  "%s is given when it should be",
  async (code, { worker = "1", next = worker, page, steps = [], spec }) => {
    const routes = {
      [`${T}/sw.js`]: [script(worker), script(next)],
      [`${T}/in/sw.js`]: script(worker),
      [`${T}/moved`]: { status: 302, headers: { Location: "/a" } },
      [`${T}/clear`]: { headers: { "Clear-Site-Data": '"storage"' } },
    };
    const start = { eval: `(async (sw) => { ${page} })(navigator.serviceWorker); 0` };
    const { trace } = await run(
      JSON.stringify({ spec, routes, steps: [{ open: `${T}/` }, start, ...steps, { wait: "1h" }] }),
    );
    expect(trace.join("\n")).toContain(`[${code}]`);
  },
);
