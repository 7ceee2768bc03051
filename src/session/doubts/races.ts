import { fateInRace } from "../../log/ledger.ts";
import { quote } from "../../scenario/bad-input.ts";
import { matchesUrl } from "../../scenario/url-pattern.ts";
import { patternOf } from "../expect/requests.ts";
import type { Session } from "../session.ts";
import type { Doubt } from "./doubts.ts";

const MOST = 100;

/** The first expectation that counts on each request which only just outran the end of its page. */
export function doubtRaces({ traffic, steps, ua }: Session): Doubt[] {
  const lucky = [...traffic.fetches.values()].filter(
    (story) => fateInRace(traffic, story)?.fate === "delivered",
  );
  return lucky.slice(0, MOST).flatMap(({ seq, started: { url } }): Doubt[] => {
    const since = ua.log.entries[seq]?.step ?? 0;
    const index = steps.findIndex(
      (step, place) =>
        place >= since &&
        step.verb === "expect" &&
        step.that.subject === "request" &&
        step.that.count !== 0 &&
        matchesUrl(patternOf(step.that.url), url.hrefWithoutFragment),
    );
    const text = `${quote(url.href)} got out ahead of its page's end only because the network is instant; send it with keepalive or as a beacon`;
    return index < 0 ? [] : [{ index, reason: "instant-network", text }];
  });
}
