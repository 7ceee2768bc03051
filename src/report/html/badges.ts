import type { EventOf } from "../../agent/events.ts";
import { type Fate, fateInRace, fateOfDeferred, fateOfFetch } from "../../log/ledger.ts";
import { because } from "../../log/notes.ts";
import type { DeferredStory, FetchStory, Traffic } from "../../log/traffic.ts";
import type { Badge, Tone } from "./data.ts";

const tones: Record<Fate["fate"], Tone> = {
  delivered: "good",
  lost: "bad",
  pending: "doubtful",
  withdrawn: "faint",
};

function badgeOfFate({ fate, why }: Fate): Badge {
  return { label: fate, tone: tones[fate], why };
}

/** What matters of a request that may outlive its page is whether it arrived. Of any other, it is the answer. */
export function badgeOfFetch(traffic: Traffic, story: FetchStory): Badge {
  const { started, failed, cacheUses, sent, status } = story;
  const fate = fateOfFetch(traffic, story);
  if (started.keepalive) return badgeOfFate(fate);
  const raced = fateInRace(traffic, story);
  if (raced?.fate === "delivered")
    return { label: "racy", tone: "doubtful", why: raced.why, fate: raced.fate };
  if (failed) {
    const why = because("", failed.reason, failed.detail);
    if (failed.reason === "aborted" || failed.reason === "terminated")
      return { label: failed.reason, tone: "bad", why, fate: raced?.fate };
    return {
      label: sent.some(({ request }) => !request.isPreflight) ? "failed" : "blocked",
      tone: "bad",
      why,
    };
  }
  if (status === null) return badgeOfFate({ ...fate, fate: traffic.hasQuit ? "lost" : "pending" });
  const isCached = fate.fate !== "delivered" && cacheUses.some(({ how }) => how !== "preflight");
  return {
    label: isCached ? `${status} cache` : String(status),
    tone: status >= 400 ? "doubtful" : "plain",
    why: fate.why,
  };
}

export function badgeOfDeferred(traffic: Traffic, story: DeferredStory): Badge {
  return badgeOfFate(fateOfDeferred(traffic, story));
}

export function badgeOfRefusal({ api, reason, detail }: EventOf<"call-refused">): Badge {
  const fate = api === "fetch" ? undefined : "lost";
  return { label: "refused", tone: "bad", why: because("", reason, detail), fate };
}
