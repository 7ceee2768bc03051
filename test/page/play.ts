import { expect, it } from "vitest";
import { runScenario } from "../../src/index.ts";

const HOME = "https://a.example/";

const HELPERS = `
  const sleep = (delay) => new Promise((resolve) => setTimeout(resolve, delay));
  const event = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));
  const thrown = (steps) => { try { steps() } catch (error) { return error.name } };`;

export function js(body, delay = 0) {
  return { body, delay, headers: { "Content-Type": "text/javascript" } };
}

/** Runs a scenario whose routes may be paths under a.example, and whose responses may be bare bodies. */
export function run({ routes = {}, steps = [{ open: HOME }], ...rest }) {
  const whole = Object.entries(routes).map(([key, response]) => [
    new URL(key, HOME).href,
    typeof response === "string" ? { body: response } : response,
  ]);
  return runScenario({ ...rest, routes: Object.fromEntries(whole), steps }, { trace: true });
}

/** The same, but its steps must hold, and unless `allowErrors`, no script may throw. */
export async function play({ allowErrors = false, ...scenario }) {
  const { failures, warnings, requests, trace } = await run(scenario);
  const errors = warnings
    .filter(({ reason }) => reason === "uncaught-error")
    .map(({ text }) => text.replace("a script threw ", ""));
  if (!allowErrors) expect(errors).toEqual([]);
  expect(failures.map(({ step, message }) => `step ${step}: ${message}`)).toEqual([]);
  return { requests, errors, trace, warnings: warnings.map(({ reason }) => reason) };
}

/** What the body of an async function returns in a page, as JSON. */
export async function resultOf(script, routes = {}, ...before) {
  const report = `(async () => { ${HELPERS} ${script} })().then((value) => navigator.sendBeacon("${HOME}result?" + encodeURIComponent(JSON.stringify(value ?? null))))`;
  const { requests } = await play({ routes, steps: [{ open: HOME }, ...before, { eval: report }] });
  return JSON.parse(
    decodeURIComponent(requests.findLast(({ url }) => url.includes("/result?")).url.split("?")[1]),
  );
}

export function gives(sentence, script, expected, ...more) {
  it(sentence, async () => expect(await resultOf(script, ...more)).toEqual(expected));
}

/** What a page has passed to `log()` a second after it was opened. */
export function logOf(markup, routes = {}, ...steps) {
  const page = `<!doctype html><script>var logged = [], log = (entry) => void logged.push(String(entry))</script>${markup}`;
  return resultOf("return logged", { "/": page, ...routes }, { wait: 1000 }, ...steps);
}

/** The requests after the first that a page makes, once the steps have run. */
export async function requestsOf(markup, routes = {}, ...steps) {
  const { requests } = await play({
    routes: { "/": `<!doctype html>${markup}`, ...routes },
    steps: [{ open: HOME }, ...steps],
  });
  return requests.slice(1).map((request) => ({ ...request, url: request.url.replace(HOME, "/") }));
}
