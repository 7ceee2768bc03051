import type { RouteSource } from "../network/route-table.ts";
import { emptyQueue, isDispatcher } from "./dispatcher.ts";
import type { PrerenderChannels } from "./prerender-channels.ts";

export interface Subtest {
  readonly name: string;
  readonly status: "pass" | "fail" | "timeout" | "not-run" | "precondition-failed";
  readonly message: string;
}

/** `crash` is a fault or a limit of ours, and the rest are the harness's. */
export const harnessStatuses = ["ok", "error", "timeout", "precondition-failed", "crash"] as const;
export type HarnessStatus = (typeof harnessStatuses)[number];

/** What our scripts in the page say to the runner, through the console. */
export type Message =
  | { type: "start" }
  | { type: "subtest"; subtest: Subtest }
  | { type: "done"; status: HarnessStatus; message: string; subtests: Subtest[] }
  | { type: "point"; action: "click" | "hover" | "press"; selector: string }
  | { type: "delete-cookies" };

const MARK = "uasim-wpt ";

const tell = `const tell = ((log, write) => (message) => log("${MARK}" + write(message)))(console.debug.bind(console), JSON.stringify);`;

const reporter = `(() => {
  ${tell}
  const subtest = ({ name, status, message }) =>
    ({ name: String(name), status: ["pass", "fail", "timeout", "not-run", "precondition-failed"][status], message: String(message ?? "") });
  tell({ type: "start" });
  setup({ output: false });
  add_result_callback((test) => tell({ type: "subtest", subtest: subtest(test) }));
  add_completion_callback((tests, { status, message }) =>
    tell({ type: "done", status: ${JSON.stringify(harnessStatuses)}[status], message: String(message ?? ""), subtests: tests.map(subtest) }));
})();`;

// There is no layout, so this replaces the public methods, which would look for the element on the screen.
const driver = `(() => {
  const ask = (message, view = self) =>
    new Promise((resolve) => (view.console.debug("${MARK}" + JSON.stringify(message)), setTimeout(resolve)));
  let marks = 0;
  const point = (action, element) => {
    element.setAttribute("data-uasim-wpt", ++marks);
    return ask({ type: "point", action, selector: '[data-uasim-wpt="' + marks + '"]' }, element.ownerDocument.defaultView);
  };
  test_driver_internal.in_automation = true;
  test_driver.click = (element) => point("click", element);
  test_driver.delete_all_cookies = () => ask({ type: "delete-cookies" });
})();`;

/** The two files that WPT leaves for a browser's maker to fill in. */
const vendorScripts = new Map([
  ["/resources/testharnessreport.js", reporter],
  ["/resources/testdriver-vendor.js", driver],
]);

const SLOW_POLL = 2_000;

export function isVendorScript(path: string): boolean {
  return vendorScripts.has(path);
}

/**
 * Answers what the WPT server does not: the vendor's scripts, idle polls, channels, and a failed connection for the rest
 * of the web. `isStuck` says that the test seems to be on its way to a time-out, which slow polls bring on sooner in real time.
 */
export function harnessRoutes(channels: PrerenderChannels, isStuck: () => boolean): RouteSource {
  const answer: RouteSource["take"] = (request) => {
    const url = new URL(request.url);
    const body = vendorScripts.get(url.pathname);
    const polled = isDispatcher(url.pathname) ? emptyQueue : channels.answer(request.method, url);
    const other = polled && isStuck() ? { ...polled, delay: SLOW_POLL } : polled;
    const response = body
      ? { body, headers: { "Content-Type": "text/javascript" } }
      : (other ?? { fail: true });
    return { route: { url: "*", responses: [response] }, response };
  };
  return { take: answer, peek: answer };
}

export function readMessage(consoleText: string): Message | null {
  return consoleText.startsWith(MARK) ? JSON.parse(consoleText.slice(MARK.length)) : null;
}
