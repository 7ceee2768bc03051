import { isHttpUrl, parseUrl } from "../infra/url.ts";
import type { Scenario } from "./types.ts";

/** The origin of the first web page that a scenario opens. */
export function firstOrigin({ steps }: Scenario): string | undefined {
  const urls = steps.flatMap(
    (step) => ((step.verb === "open" || step.verb === "goto") && parseUrl(step.url)) || [],
  );
  return urls.find(isHttpUrl)?.origin.serialized;
}
