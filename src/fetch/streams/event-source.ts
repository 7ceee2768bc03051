import type { Agent } from "../../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import type { ReasonCode } from "../../agent/reasons.ts";
import { utf8Encode } from "../../infra/bytes.ts";
import { trimHttpWhitespace } from "../../infra/http-syntax.ts";
import { parseUrl, type Url } from "../../infra/url.ts";
import { loggingRefusal } from "../refused-call.ts";
import { createRequest, currentUrl, type Request } from "../request.ts";
import { type Refusal, type Response, refusal, unfiltered } from "../response.ts";
import { EventStreamParser, type ServerSentEvent } from "./event-stream.ts";
import type { EventSourceListener, EventSourceRecord } from "./records.ts";
import { noteClosed, noteCreated, queueStreamTask } from "./tasks.ts";

createEventSource.spec = "https://html.spec.whatwg.org/multipage/server-sent-events.html#dom-eventsource";
export function createEventSource(
  ua: Agent,
  client: Environment,
  input: string,
  withCredentials: boolean,
  listener: EventSourceListener,
): EventSourceRecord {
  const url = loggingRefusal(ua, { api: "EventSource", client, input, init: {} }, () => {
    const parsed = parseUrl(input, apiBaseUrl(client));
    if (parsed !== null) return parsed;
    throw new WebException("SyntaxError", "invalid-request", `"${input}" is not a URL`).shownAs(
      `Cannot open an EventSource to '${input}'. The URL is invalid.`,
    );
  });
  const source: EventSourceRecord = {
    kind: "EventSource",
    id: ua.nextId(),
    client,
    url,
    listener,
    withCredentials,
    controller: null,
    readyState: "connecting",
    reconnectionTime: ua.constants.eventSourceReconnectionTime,
    lastEventId: "",
  };
  noteCreated(ua, source); // Ours
  ua.fetchEventStream(source, url);
  return source;
}

createEventStreamRequest.spec =
  "https://html.spec.whatwg.org/multipage/server-sent-events.html#dom-eventsource";
export function createEventStreamRequest(_ua: Agent, source: EventSourceRecord, url: Url): Request {
  const request = createRequest(url, source.client, {
    source: "eventsource",
    record: source.id,
    mode: "cors",
    credentialsMode: source.withCredentials ? "include" : "same-origin",
    cacheMode: "no-store",
    initiatorType: "other",
  });
  request.headerList.set("Accept", "text/event-stream");
  if (source.lastEventId !== "") {
    const value = Buffer.from(utf8Encode(source.lastEventId)).toString("latin1");
    request.headerList.set("Last-Event-ID", trimHttpWhitespace(value));
  }
  return request;
}

/** The text fetches one request again and again, so each attempt starts where the redirects of the last one ended. */
fetchEventStream.spec = "https://html.spec.whatwg.org/multipage/server-sent-events.html#dom-eventsource";
export function fetchEventStream(ua: Agent, source: EventSourceRecord, url: Url): void {
  const request = ua.createEventStreamRequest(source, url);
  request.blobEntry = ua.resolveBlobUrl(url);
  source.controller = ua.fetch(request, {
    processResponse: (response) => ua.processEventStreamResponse(source, request, response),
  });
}

processEventStreamResponse.spec =
  "https://html.spec.whatwg.org/multipage/server-sent-events.html#dom-eventsource";
export function processEventStreamResponse(
  ua: Agent,
  source: EventSourceRecord,
  request: Request,
  response: Response,
): void {
  if (source.readyState === "closed") return;
  const recover = (why: Refusal, url: Url): void =>
    ua.isWorthReconnecting(why.reason)
      ? ua.reestablishEventSource(source, url)
      : ua.failEventSource(source, why);
  if (response.error !== null) return recover(response.error, request.urlList[0]);
  const refused = ua.checkEventStreamResponse(response);
  if (refused) return ua.failEventSource(source, refused);
  ua.announceEventSource(source);
  const url = currentUrl(request);
  const { body } = unfiltered(response);
  if (body === null) return ua.reestablishEventSource(source, url);
  const parser = new EventStreamParser(source);
  ua.incrementallyReadBody(body, {
    destination: source.client,
    actor: source.url.hrefWithoutFragment,
    processBodyChunk(bytes) {
      for (const event of parser.read(bytes)) ua.dispatchServerSentEvent(source, event, url);
    },
    processEndOfBody: () => ua.reestablishEventSource(source, url),
    processBodyError: ({ reason }) => recover(refusal(reason), url),
  });
}

checkEventStreamResponse.spec =
  "https://html.spec.whatwg.org/multipage/server-sent-events.html#dom-eventsource";
export function checkEventStreamResponse(ua: Agent, { status, headerList }: Response): Refusal | null {
  if (status !== 200) return refusal("event-stream-refused", `its status is ${status}`);
  const type = ua.extractMimeType(headerList)?.essence ?? "missing";
  return type === "text/event-stream" ? null : refusal("event-stream-refused", `its type is ${type}`);
}

/** A browser may give up where it knows that another attempt is futile, as it is once a rule has blocked the request. */
isWorthReconnecting.spec = "https://html.spec.whatwg.org/multipage/server-sent-events.html#dom-eventsource";
export function isWorthReconnecting(_ua: Agent, reason: ReasonCode): boolean {
  return /^(offline|connection-.+|body-.+|header-ambiguous|redirect-limit)$/.test(reason);
}

announceEventSource.spec =
  "https://html.spec.whatwg.org/multipage/server-sent-events.html#announce-the-connection";
export function announceEventSource(ua: Agent, source: EventSourceRecord): void {
  queueStreamTask(ua, source, "open", () => {
    if (source.readyState === "closed") return;
    source.readyState = "open";
    ua.emit({ type: "stream-opened", stream: source.id }); // Ours
    source.listener.open();
  });
}

dispatchServerSentEvent.spec =
  "https://html.spec.whatwg.org/multipage/server-sent-events.html#dispatchMessage";
export function dispatchServerSentEvent(
  ua: Agent,
  source: EventSourceRecord,
  event: ServerSentEvent,
  finalUrl: Url,
): void {
  queueStreamTask(ua, source, "message", () => {
    if (source.readyState === "closed") return;
    ua.emit({ type: "stream-message", stream: source.id, name: event.type }); // Ours
    source.listener.message(event, finalUrl.origin.serialized);
  });
}

reestablishEventSource.spec =
  "https://html.spec.whatwg.org/multipage/server-sent-events.html#reestablish-the-connection";
export function reestablishEventSource(ua: Agent, source: EventSourceRecord, url: Url): void {
  const reconnect = (): void => {
    if (source.readyState === "connecting") ua.fetchEventStream(source, url);
  };
  queueStreamTask(ua, source, "error", () => {
    if (source.readyState === "closed") return;
    source.readyState = "connecting";
    // Ours: the network takes no time, so with no delay at all the clock could never move.
    const delay = Math.max(1, source.reconnectionTime);
    ua.emit({ type: "stream-reconnecting", stream: source.id, delay });
    ua.runtime.startTimer(delay, () => queueStreamTask(ua, source, "reconnect", reconnect));
    source.listener.error();
  });
}

failEventSource.spec = "https://html.spec.whatwg.org/multipage/server-sent-events.html#fail-the-connection";
export function failEventSource(ua: Agent, source: EventSourceRecord, why: Refusal): void {
  queueStreamTask(ua, source, "error", () => {
    if (source.readyState === "closed") return;
    ua.closeEventSource(source, why);
    source.listener.error();
  });
}

/** `why` is ours, and null if the page has called `close()`. */
closeEventSource.spec =
  "https://html.spec.whatwg.org/multipage/server-sent-events.html#dom-eventsource-close";
export function closeEventSource(ua: Agent, source: EventSourceRecord, why: Refusal | null): void {
  source.readyState = "closed";
  noteClosed(ua, source, why); // Ours
  if (source.controller?.state === "ongoing") ua.abortFetchController(source.controller);
}
