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
  const earlier = scenario.steps.slice(0, -1);
  if (url === undefined || earlier.length === 0) return [];
  const clearing = new URL("/clear", url).href;
  const [afterwards, otherSite] = [new URL("/afterwards", homeOf(scenario)).href, "https://other.example/"];
  // Clearing reloads the origin's open pages, which could then leave the same state anew.
  const isClosed = (tab: string) => earlier.some((step) => step.verb === "close" && step.tab === tab);
  const closing = [...new Set(earlier.flatMap((step) => (step.verb === "open" ? (step.as ?? "tab") : [])))]
    .filter((tab) => !isClosed(tab))
    .map((tab): Step => ({ verb: "close", tab }));
  const clear: Step = { verb: "open", url: clearing };

  function probe(circumstance: string, page: string, credentials: string, ...first: Step[]): TrackingProbe {
    const own: Route[] = [
      ...first.map(() => ({ url: clearing, responses: [{ headers: { "Clear-Site-Data": '"*"' } }] })),
      { url: page, responses: [{}] },
    ];
    const routes = [...own, ...(scenario.routes ?? [])];
    const steps: Step[] = [
      ...first,
      { verb: "open", url: page },
      { verb: "fetch", url: url as string, credentials },
    ];
    return {
      circumstance,
      scenario: { ...scenario, routes, steps: [...earlier, ...closing, ...steps] },
      control: { ...scenario, routes, steps },
    };
  }

  const cleared = 'what an earlier step left behind still shows after Clear-Site-Data: "*"';
  return [
    [
      probe(`${cleared}, in a request without credentials`, afterwards, "omit", clear),
      probe(cleared, afterwards, "include", clear),
    ],
    [probe("what an earlier step left behind shows under another top-level site", otherSite, "include")],
  ];
}
