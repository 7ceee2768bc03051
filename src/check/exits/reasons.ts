// Why an event was lost or duplicated, and what to do instead.
import { formatNumber } from "../../infra/numbers.ts";
import type { Habits } from "./habits.ts";
import type { Attempt } from "./observe.ts";
import type { Verdict } from "./result.ts";
import { isOfFirstPage, isUpToLeaving, isWhileStaying, type Outcome, type Sending } from "./sendings.ts";
import type { Copies } from "./tally.ts";
import { STAND_IN } from "./trips.ts";
import type { ExitName } from "./ways.ts";

/** All that is known of one cell of the table. */
export interface Case extends Omit<Verdict, "step" | "why" | "advice"> {
  readonly outcome: Outcome;
  readonly habits: Habits;
  /** The plain exits on which the page makes the event. */
  readonly madeOn: readonly ExitName[];
  readonly events: readonly Copies[];
  /** How many of the expected events arrived. */
  readonly arrived: number;
  /** An event that was sent and did not arrive, and one that arrived too often. */
  readonly missing: Copies | undefined;
  readonly copied: Copies | undefined;
  readonly repeat: Sending | undefined;
}

type Explanation = Pick<Verdict, "why" | "advice">;

const OUTLIVE = "send it with navigator.sendBeacon(), or with fetch() and keepalive: true";
const FLUSH = "flush the queue with sendBeacon or keepalive when visibilitychange makes the page hidden";
const EARLY =
  "send it when it happens, or queue it with fetchLater(), which a browser that has it sends even after a crash";
const STORE = "keep it in storage until the server has answered, and send it again with the same id";
const REMEMBER =
  "note in sessionStorage that it was sent, or give it an id that stays the same, such as the order's";

/** By the reason code with which an attempt failed. */
const remedies: Record<string, string> = {
  "cut-off-by-leaving": OUTLIVE,
  "instant-network": OUTLIVE,
  "sync-xhr-leaving": OUTLIVE,
  "page-inactive":
    "send it earlier, when visibilitychange makes the page hidden, with sendBeacon or keepalive",
  "kept-by-worker": "have the service worker send it on, or leave the request to the browser",
  "keepalive-cap": "keep the last requests under 64 KiB together, and send the rest earlier",
  offline: "keep it, and send it again on the online event",
  quit: STORE,
  "connection-failed": STORE,
  "refused-by-server": STORE,
};

const means: Record<string, string> = {
  fetch: "a fetch() without keepalive",
  XMLHttpRequest: "an XMLHttpRequest",
  image: "an image",
};

const because = (reason: string, text: string, advice: string | null): Explanation => ({
  why: { text, reason },
  advice,
});

const meansOf = ({ kind }: Attempt): string => means[kind] ?? "an ordinary request";

function whyFailed(attempt: Attempt, { outcome }: Case): Explanation {
  const { why } = attempt;
  if (attempt.kind === "document" && why.reason === "aborted")
    return because(
      "cut-off-by-leaving",
      "it is sent as a navigation, which is canceled if the user leaves before it arrives",
      outcome.exit === "quit" ? STORE : OUTLIVE,
    );
  if (why.reason === "cut-off-by-leaving" || why.reason === "terminated") {
    const advice = outcome.exit === "quit" ? STORE : OUTLIVE;
    return because(
      "cut-off-by-leaving",
      `it is sent as ${meansOf(attempt)}, which is canceled when its page ends`,
      advice,
    );
  }
  if (why.reason === "preflight-network" && outcome.exit === "offline")
    return { why, advice: remedies.offline ?? null };
  const isPolicy = /cors|preflight-(?!network)|csp|mixed/.test(why.reason ?? "");
  const advice = remedies[why.reason ?? ""] ?? (isPolicy ? "change the policy that blocks it" : null);
  return { why: { text: why.text, reason: why.reason ?? "not-sent" }, advice };
}

function whyNeverSent({ outcome: { exit, pointTime }, habits, madeOn, events }: Case): Explanation {
  const held = habits.due.findLast(({ attempt }) => attempt.time > pointTime);
  if (exit === "crash") {
    const what = held ? "still holds it" : "sends it only as it is left";
    return because("no-last-event", `the page ${what}, and a tab that crashes gets no event`, EARLY);
  }
  if (habits.putOff.length > 0 && exit !== "discard")
    return because(
      "timer-never-ran",
      "the page sends it from a timer that it sets as it is left, and that never runs",
      "send it in the listener itself",
    );
  if (held) {
    const delay = formatNumber(Math.round(held.attempt.time - pointTime));
    return because(
      "still-queued",
      `the page would have sent it ${delay} ms later, and does not send it on this exit`,
      FLUSH,
    );
  }
  if ((madeOn.length === 0 && habits.putOff.length === 0) || events.length > 0 || habits.due.length > 0)
    return because(
      "still-queued",
      "the page still holds it when it goes, and does not send it on this exit",
      FLUSH,
    );
  const advice =
    "send it when visibilitychange makes the page hidden, which comes with every exit but a crash";
  if (exit === "discard")
    return because(
      "no-last-event",
      "the page sends it only as it is unloaded, and a discarded tab gets no pagehide, unload or beforeunload",
      advice,
    );
  return because(
    "not-on-this-exit",
    `the page sends it on ${madeOn.join(", ")}, but not on this exit`,
    advice,
  );
}

function whyLost(known: Case): Explanation {
  const { missing, arrived, expected, arrivesOnNextVisit } = known;
  const tried = missing?.sendings.findLast(
    ({ stage, attempt }) => stage !== "next-visit" && attempt.arrivals === 0,
  );
  const { why, advice } = tried ? whyFailed(tried.attempt, known) : whyNeverSent(known);
  const share = expected > 1 ? `${arrived} of ${expected} arrived: ` : "";
  const later = arrivesOnNextVisit ? "; it stays in storage, and arrives only if the user comes back" : "";
  return { why: { ...why, text: `${share}${why?.text}${later}` }, advice };
}

function whyDuplicated({ sendings, size }: Copies, { habits, outcome }: Case): Explanation {
  const arrivals = sendings.filter(({ attempt }) => attempt.arrivals > 0);
  const [first, copy] = [arrivals[0], arrivals[size]];
  if (!first || !copy)
    return because(
      "resent-by-browser",
      "the browser sent one request twice",
      "give it an id, and have the server drop a second copy",
    );
  if (outcome.exit === "reload" && copy.attempt.kind === "document" && copy.attempt.method === "POST")
    return because(
      "resent-by-browser",
      "reloading the page that answered a form posts the form again, if the user confirms",
      "have the server answer the form with a 303 redirect",
    );
  const id = habits.idOf(copy);
  const hasSameId = id !== null && id === habits.idOf(first);
  const told = (reason: string, text: string, advice: string): Explanation =>
    hasSameId
      ? because(
          reason,
          `${text}, with the same id`,
          `${advice}, or have the server drop an id that it has seen`,
        )
      : because(reason, text, advice);
  const { isAnswered } = first.attempt;
  const dequeue = "take it out of the queue when it is handed to sendBeacon or a keepalive fetch";
  if (!isOfFirstPage(copy)) {
    const who = copy.stage === "next-visit" ? "the next visit" : "the next page";
    const isOwn = !hasSameId && copy.stage !== "next-visit" && habits.ownOf("reloaded").length > 0;
    if (isOwn || copy.stage === "leave-again")
      return because(
        "sent-on-each-load",
        "the page sends it again when it is loaded again, and no id tells the two apart",
        REMEMBER,
      );
    const isOutliving = !(first.attempt.kind in means);
    const text =
      isOutliving || isAnswered
        ? "it arrives, but stays in the page's storage"
        : "it arrives, but the page goes before the answer comes";
    return told(
      "resent-from-storage",
      `${text}, and ${who} sends it again`,
      isOutliving ? dequeue : `${OUTLIVE}, and take it out of the queue at once`,
    );
  }
  if (!isUpToLeaving(copy)) {
    if (copy.stage === "leave-again" && first.stage === "leave" && !hasSameId)
      return because(
        "sent-on-each-leaving",
        "the page comes back from the back/forward cache, and sends it again when it is left again",
        "if it must count once, remember that it was sent, or give it an id that stays the same",
      );
    return told(
      "resent-after-back",
      "the page sends it again when it comes back from the back/forward cache",
      hasSameId ? dequeue : "check event.persisted in pageshow, and empty a queue when it is flushed",
    );
  }
  if (!isAnswered && (copy.attempt.time > first.attempt.time || first.stage !== copy.stage))
    return told(
      "retried",
      "it arrives, but the page does not get the answer, and so sends it again",
      hasSameId ? "retry less eagerly" : "give it an id, and have the server drop a second copy",
    );
  if (isWhileStaying(copy)) {
    const isStandIn = first.attempt.route === STAND_IN && copy.attempt.time > first.attempt.time;
    const advice = isStandIn
      ? "give its URL a route that answers as the real server does"
      : "send it from one place";
    return told("sent-twice", "the page sends it twice even if the user stays", advice);
  }
  if (first.stage !== "leave" || (habits.staying.length > 0 && copy.attempt.time > first.attempt.time))
    return told(
      "still-in-queue",
      "the page sends it as it is hidden or left, and also at its usual time",
      dequeue,
    );
  return told(
    "sent-by-two-listeners",
    "the page sends it twice as it is left, as it does if it listens for both visibilitychange and pagehide",
    "send it from visibilitychange alone, or remember that it was sent",
  );
}

function whyRacy({ events }: Case): Explanation {
  const racer = events.flatMap(({ sendings }) => sendings).find(({ attempt }) => attempt.isRacy);
  const text = `it is sent as ${racer ? meansOf(racer.attempt) : "an ordinary request"} just as its page ends, so it arrives only if it gets out first`;
  return because("races-with-exit", text, OUTLIVE);
}

function remarkOnDelivery({ repeats, repeat }: Case): Explanation {
  if (repeats === 0 || !repeat) return { why: null, advice: null };
  if (repeat.stage === "next-visit")
    return because(
      "reported-anew",
      "the next visit sends it again with a new id or time",
      "give it its id when it happens, and take it out of the queue when it is sent",
    );
  const page = isOfFirstPage(repeat) ? "restored" : "reloaded";
  return because("reported-anew", `the ${page} page also sends a new event of this kind`, null);
}

export function explain(known: Case): Explanation {
  const { fate, copied } = known;
  if (fate === "racy") return whyRacy(known);
  if (fate === "lost") return whyLost(known);
  return copied ? whyDuplicated(copied, known) : remarkOnDelivery(known);
}
