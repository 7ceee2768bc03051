import type { Scenario } from "../../scenario/types.ts";
import { mapText, type Pass, walk, withValue } from "./edit.ts";

const URL = /https?:\/\/[^\s"'<>|]+/g;
const ORIGIN = /https?:\/\/[^\s"'<>|/]+/g;

function allOf(scenario: Scenario, pattern: RegExp): string[] {
  return [
    ...new Set(
      [...walk(scenario)].flatMap(([, value]) => (typeof value === "string" && value.match(pattern)) || []),
    ),
  ];
}

function replacing(scenario: Scenario, pattern: RegExp, from: string, to: string): () => Scenario {
  return () => mapText(scenario, (text) => text.replace(pattern, (found) => (found === from ? to : found)));
}

/** Plainer hosts and paths, changed everywhere at once so that steps and routes still meet. */
export const simplifyUrls: Pass = function* (scenario) {
  for (const origin of allOf(scenario, ORIGIN)) {
    const plainer = ["https://a.example", "https://b.example", "https://c.example", "http://a.example"];
    const rank = plainer.indexOf(origin);
    for (const to of rank < 0 ? plainer : plainer.slice(0, rank))
      yield replacing(scenario, ORIGIN, origin, to);
  }
  for (const url of allOf(scenario, URL)) {
    const root = /^\w+:\/\/[^/]+\//.exec(url)?.[0];
    const plainer =
      root === undefined
        ? []
        : [root, `${root}1`, `${root}2`, url.replace(/[?#].*/, ""), url.replace(/#.*/, "")];
    for (const to of new Set(plainer)) if (to !== url) yield replacing(scenario, URL, url, to);
  }
};

/** Goes straight to where a redirect leads. */
export const skipRedirects: Pass = function* (scenario) {
  for (const [index, { url, responses }] of scenario.routes?.entries() ?? []) {
    for (const { headers } of responses) {
      const location = headers?.Location;
      if (typeof location !== "string" || !/^https?:\/\/[\w.:-]+\//.test(location)) continue;
      yield () =>
        replacing(withValue(scenario, ["routes", index], undefined), URL, url, location.replace(/#.*/, ""))();
    }
  }
};
