import type { Log } from "../agent/log.ts";
import type { CloseFrame, Frame, Message } from "../agent/network.ts";
import { utf8Decode } from "../infra/bytes.ts";
import { plural } from "../infra/numbers.ts";
import { quote } from "../scenario/bad-input.ts";

/** What has passed on one WebSocket, as its server saw it. */
export interface Conversation {
  /** By the page. */
  readonly sent: Message[];
  /** From the server. */
  readonly received: Message[];
  /** The first Close message. */
  close: { readonly by: "page" | "server"; readonly frame: CloseFrame } | null;
}

/** `request` is the number of the handshake's request, and `since` its place in the log. */
export function conversationOf(
  { entries }: Pick<Log, "entries">,
  request: number,
  since: number,
): Conversation {
  const conversation: Conversation = { sent: [], received: [], close: null };
  for (const { event } of entries.slice(since)) {
    if ((event.type !== "server-got-frame" && event.type !== "server-pushed") || event.request !== request)
      continue;
    const [{ frame }, isPages] = [event, event.type === "server-got-frame"];
    if (frame.type === "close") conversation.close ??= { by: isPages ? "page" : "server", frame };
    else conversation[isPages ? "sent" : "received"].push(frame);
  }
  return conversation;
}

export function describeFrame(frame: Frame): string {
  if (frame.type === "close")
    return ["Close", frame.code, frame.reason && quote(frame.reason)].filter(Boolean).join(" ");
  return frame.type === "text" ? quote(utf8Decode(frame.data)) : plural(frame.data.length, "byte");
}
