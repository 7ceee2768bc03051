import type { Message } from "../../agent/network.ts";
import { utf8Decode } from "../../infra/bytes.ts";
import { conversationOf, describeFrame } from "../../log/sockets.ts";
import type { ServedRequest } from "../../log/traffic.ts";
import { isSocketHandshake } from "../../network/response-head.ts";
import { describeMatch, matchesText } from "../../scenario/match.ts";
import type { Expectation, TextMatch } from "../../scenario/types.ts";
import type { Session } from "../session.ts";
import type { Comparison } from "./comparison.ts";
import { chosen, patternOf } from "./requests.ts";
import { listRequests, whyNoRequest } from "./why-no-request.ts";

const MOST_SHOWN = 10;

function stateOf({ outcome, response }: ServedRequest): "connecting" | "open" | "closed" {
  if (outcome !== "pending") return "closed";
  return response === null ? "connecting" : "open";
}

/** A list must fit all the messages in order, and a lone matcher any one of them. */
function compareMessages(
  check: Comparison,
  key: string,
  wanted: TextMatch | TextMatch[] | undefined,
  messages: readonly Message[],
): void {
  if (wanted === undefined) return;
  const texts = messages.map(({ data }) => utf8Decode(data));
  const holds = Array.isArray(wanted)
    ? wanted.length === texts.length &&
      wanted.every((match, index) => matchesText(match, texts[index] ?? null))
    : texts.some((text) => matchesText(wanted, text));
  if (holds) return;
  const expected = Array.isArray(wanted)
    ? `[${wanted.map(describeMatch).join(", ")}]`
    : describeMatch(wanted);
  const shown = [
    ...(messages.length > MOST_SHOWN ? ["…"] : []),
    ...messages.slice(-MOST_SHOWN).map(describeFrame),
  ];
  check.fail(
    [key],
    `${key}: expected ${expected}, but found ${shown.length > 0 ? `[${shown.join(", ")}]` : "none"}`,
  );
}

function compareSocket(
  { ua }: Session,
  check: Comparison,
  wanted: Expectation<"socket">,
  served: ServedRequest,
): void {
  const { sent, received, close } = conversationOf(ua.log, served.request.id, served.seq);
  check.value("state", wanted.state, stateOf(served));
  compareMessages(check, "sent", wanted.sent, sent);
  compareMessages(check, "received", wanted.received, received);
  check.value("closedBy", wanted.closedBy, close?.by ?? null);
  check.value("closeCode", wanted.closeCode, close && (close.frame.code ?? 1005));
  check.text(["closeReason"], wanted.closeReason, () => close?.frame.reason ?? null);
  const status = served.response?.status ?? 101;
  check.explain(() => [
    status !== 101 && {
      text: `the server answered ${status}; a route accepts a WebSocket only if it has "socket"`,
    },
  ]);
}

export function socket(session: Session, check: Comparison, wanted: Expectation<"socket">): void {
  const { subject: _subject, url, count, ...details } = wanted;
  const pattern = patternOf(url);
  const matches = session.traffic
    .servedTo(pattern)
    .filter(({ request }) => isSocketHandshake(request.headers));
  const picked = chosen(matches, wanted.nth);
  check.value("count", count, matches.length);
  if (picked.length === 0 && !check.hasFailed() && (count === undefined || Object.keys(details).length > 0))
    check.fail(
      ["socket"],
      `expected a WebSocket to ${url}, but found ${matches.length ? `only ${matches.length}` : "none"}`,
    );
  check.explain(() =>
    matches.length > 0
      ? [listRequests("the server saw", matches)]
      : whyNoRequest(session.traffic, pattern, undefined, []),
  );
  // With no other key, it asks that the server accepted the socket.
  const asked =
    count === undefined && Object.keys(details).length === 0 ? { ...wanted, state: "open" as const } : wanted;
  for (const served of picked) if (!check.hasFailed()) compareSocket(session, check, asked, served);
}
