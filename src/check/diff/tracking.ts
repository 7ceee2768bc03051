// A request that shows what an earlier response left behind can identify a user, unless it ends where cookies do.
import type { Route, Scenario, Step } from "../../scenario/types.ts";
import { homeOf, lastUrlOf } from "./variations.ts";

export interface TrackingProbe {
  readonly circumstance: string;
  readonly scenario: Scenario;
  /** The same without the steps that left the state, in which the difference must not show. */
  readonly control: Scenario;
}

/** Ways to ask for the last URL again where no cookie would go. Of each list, only the first that shows it counts. */
export function trackingProbesOf(scenario: Scenario): TrackingProbe[][] {
  const url = lastUrlOf(scenario);
  const earlier = scenario.steps;
  if (url === undefined) return [];
  const clearing = new URL("/clear", url).href;
  const [afterwards, otherSite] = [new URL("/afterwards", homeOf(scenario)).href, "https://other.example/"];
  // Clearing reloads the origin's open pages, which could then leave the same state anew.
  const isClosed = (tab: string) => earlier.some((step) => step.verb === "close" && step.tab === tab);
  const closing = [...new Set(earlier.flatMap((step) => (step.verb === "open" ? (step.as ?? "tab") : [])))]
    .filter((tab) => !isClosed(tab))
    .map((tab): Step => ({ verb: "close", tab }));
  // The data is cleared from within the site that it was stored under, since it may be partitioned.
  const clear: Step[] = [
    { verb: "open", url: afterwards },
    { verb: "fetch", url: clearing, mode: "no-cors", credentials: "include" },
  ];

  // The URL's own response may set the state up again, and another URL may be out of the state's scope.
  const targets = [url, new URL("/plain", url).href];

  function probes(
    circumstance: string,
    page: string,
    credentials: string,
    first: Step[] = [],
  ): TrackingProbe[] {
    const own: Route[] = [
      ...first
        .slice(-1)
        .map(() => ({ url: clearing, responses: [{ headers: { "Clear-Site-Data": '"*"' } }] })),
      { url: page, responses: [{}] },
    ];
    return targets.map((target, at) => {
      const routes = [
        ...own,
        ...(at > 0 ? [{ url: target, responses: [{}] }] : []),
        ...(scenario.routes ?? []),
      ];
      const steps: Step[] = [
        ...first,
        { verb: first.length > 0 ? "goto" : "open", url: page },
        { verb: "fetch", url: target, credentials },
      ];
      return {
        circumstance,
        scenario: { ...scenario, routes, steps: [...earlier, ...closing, ...steps] },
        control: { ...scenario, routes, steps },
      };
    });
  }

  const cleared = 'what an earlier step left behind still shows after Clear-Site-Data: "*"';
  return [
    [
      ...probes(`${cleared}, in a request without credentials`, afterwards, "omit", clear),
      ...probes(cleared, afterwards, "include", clear),
    ],
    probes("what an earlier step left behind shows under another top-level site", otherSite, "include"),
  ];
}
