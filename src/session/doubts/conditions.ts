import { applies } from "../../network/conditions.ts";
import { quote } from "../../scenario/bad-input.ts";
import { splitRouteKey } from "../../scenario/url-pattern.ts";
import type { Session } from "../session.ts";
import type { Doubt } from "./doubts.ts";
import { nearMiss } from "./near-urls.ts";

const MOST = 100;

/** The `network` steps that would slow or lose something, and whose keys fit no request of the whole run. */
export function doubtConditions({ steps, traffic }: Session): Doubt[] {
  const conditions = [...steps.entries()].filter(([, step]) => step.verb === "network").slice(0, MOST);
  const requests = conditions.length > 0 ? [...traffic.sent.values()].map(({ request }) => request) : [];
  return conditions.flatMap(([index, step]): Doubt[] => {
    if (step.verb !== "network" || !(step.lose || step.delay || step.uploadDelay)) return [];
    if (requests.some((request) => applies(step, request))) return [];
    const urls = requests.slice(-MOST).map(({ url }) => url.href);
    const meant = nearMiss(splitRouteKey(step.url).url, urls)?.meant;
    const text = `no request matches ${quote(step.url)}${meant ? `; did you mean ${quote(meant)}?` : ""}`;
    return [{ index, reason: "unused-network", text }];
  });
}
