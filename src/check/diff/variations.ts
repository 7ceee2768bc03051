// The neighbours of a scenario that shows a difference. What a change means to do is seldom where it goes wrong.
import { parseUrl } from "../../infra/url.ts";
import type { Scenario, Step } from "../../scenario/types.ts";
import { withValue } from "../shrink/edit.ts";
import type { Feed } from "./feed.ts";
import { ruleValues, withMoreHeaders } from "./feeding.ts";
import { mapResponses, rulePaths, valueAt, withCatchAll, withHeaders } from "./placing.ts";

const ELSEWHERE = "https://c.example";

/** Each is tried alone, since one that stops a request early would hide what another does. */
const policies: readonly Readonly<Record<string, string>>[] = [
  ...["default-src", "connect-src", "frame-src", "form-action", "frame-ancestors"].map((directive) => ({
    "Content-Security-Policy": `${directive} 'none'`,
  })),
  { "Cross-Origin-Embedder-Policy": "require-corp" },
  { "Cross-Origin-Opener-Policy": "same-origin" },
  { "Cross-Origin-Resource-Policy": "same-origin" },
  { "Referrer-Policy": "no-referrer" },
  { "X-Content-Type-Options": "nosniff" },
];

const requestOptions: readonly object[] = [
  {},
  { mode: "no-cors" },
  { credentials: "omit" },
  { credentials: "include" },
  { integrity: "sha256-AAAA" },
  { method: "HEAD" },
  { method: "POST" },
  { redirect: "manual" },
  { keepalive: true },
];

const followedBy = (scenario: Scenario, ...steps: Step[]): Scenario => ({
  ...scenario,
  steps: [...scenario.steps, ...steps],
});

/** The URL of the first page. */
export function homeOf({ steps }: Scenario): string {
  return steps.find((step) => step.verb === "open")?.url ?? "https://a.example/";
}

/** The last HTTP(S) URL that a step asks for. */
export function lastUrlOf(scenario: Scenario): string | undefined {
  const home = parseUrl(homeOf(scenario)) ?? undefined;
  return scenario.steps
    .map((step) => ("url" in step && step.url ? parseUrl(step.url, home)?.hrefWithoutFragment : undefined))
    .findLast((url) => url?.startsWith("http"));
}

/** A connection that breaks or stalls would hide what another request makes of the response. */
function withoutFaults(scenario: Scenario): Scenario {
  return mapResponses(scenario, ({ failAfter: _breaks, holdAfter: _stalls, ...response }) => response);
}

/** The last request again with each option, from its own page and from another origin's. */
function* otherRequests(scenario: Scenario): Generator<Scenario> {
  const url = lastUrlOf(scenario);
  const last = scenario.steps.at(-1);
  if (url === undefined || last === undefined) return;
  const request: Step = last.verb === "fetch" ? { ...last, url } : { verb: "fetch", url };
  const before =
    last.verb === "fetch" || scenario.steps.length === 1 ? scenario.steps.slice(0, -1) : scenario.steps;
  const { in: _place, ...fromTop } = request;
  const open = (page: string): Step => ({ verb: "open", url: page });
  const home = before.length > 0 ? before : [open(new URL("/page", url).href)];
  const granted = withHeaders(scenario, { "Access-Control-Allow-Origin": "*" });
  for (const options of requestOptions) {
    yield { ...scenario, steps: [...home, { ...request, ...options }] };
    yield { ...granted, steps: [...before, open(`${ELSEWHERE}/`), { ...fromTop, ...options }] };
  }
}

/** Each rule for a URL of its own, with each value of the change's keys, and then each way to come to that URL. */
function* usesOfRules(scenario: Scenario, feed: Feed): Generator<Scenario> {
  const [path] = rulePaths(scenario);
  if (path === undefined) return;
  // A form adds a query to its action, so this is a URL that every way can reach.
  const url = "/next?a=1";
  const {
    where: _where,
    source: _source,
    eagerness: _eagerness,
    ...rule
  } = valueAt<Record<string, unknown>>(scenario, path);
  const fed = [...feed.rules].flatMap(([key, given]) =>
    key in rule ? ruleValues(given).map((value) => ({ ...rule, [key]: value })) : [],
  );
  const form = `<form action=/next><input name=a value=1></form>`;
  const ways: Step[] = [
    { verb: "navigate", url },
    { verb: "popup", url },
    { verb: "iframe", url },
    {
      verb: "eval",
      script: `document.body.insertAdjacentHTML("beforeend", "${form}"); document.forms[0].submit()`,
    },
  ];
  for (const kind of ["prerender", "prefetch"]) {
    for (const one of fed.length > 0 ? fed : [rule]) {
      const ruled = withValue(scenario, path.slice(0, 3), { [kind]: [{ ...one, urls: [url] }] });
      for (const way of ways) yield followedBy(ruled, way);
    }
  }
}

/** Whether some of its variations need pages, though it may have none itself. */
export const leadsToScripts = (scenario: Scenario): boolean => rulePaths(scenario).length > 0;

/** The scenario under each policy, with other requests and responses, and with a step more. */
export function* variationsOf(scenario: Scenario, feed: Feed): Generator<Scenario> {
  for (const headers of policies) yield withHeaders(scenario, headers);
  yield* withMoreHeaders(scenario, feed);
  yield* otherRequests(withoutFaults(scenario));
  for (const status of [204, 404])
    yield mapResponses(withCatchAll(scenario), (response) => ({ status, ...response }));
  yield* usesOfRules(scenario, feed);
  const url = lastUrlOf(scenario) ?? homeOf(scenario);
  yield followedBy(scenario, { verb: "navigate", url });
  yield followedBy(scenario, { verb: "navigate", url: `${ELSEWHERE}/` }, { verb: "back", tab: "tab" });
  yield followedBy(scenario, { verb: "wait", duration: 600_000 }, { verb: "fetch", url });
  yield followedBy(scenario, { verb: "close", tab: "tab" });
}
