import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { Body, StreamFailure } from "./body.ts";
import {
  createFetchParams,
  type FetchCallbacks,
  type FetchController,
  type FetchParams,
  fetchActor,
  type TaskDestination,
} from "./records.ts";
import { isNavigationRequest, type Request } from "./request.ts";

fetch.spec = "https://fetch.spec.whatwg.org/#concept-fetch";
fetch.omits = "Accept-Language, priorities and WebDriver BiDi.";
export function fetch(ua: Agent, request: Request, callbacks: FetchCallbacks): FetchController {
  assertSpec(
    isNavigationRequest(request) || !callbacks.processEarlyHintsResponse,
    "Only a navigation can process early hints",
    "https://fetch.spec.whatwg.org/#concept-fetch",
  );
  const destination = callbacks.useParallelQueue
    ? ua.runtime.newParallelQueue(fetchActor(request))
    : request.client;
  const params = createFetchParams(ua.nextId(), request, ua.now, callbacks, destination);
  request.fetch = params.id;
  logStart(ua, params);
  ua.consumePreloadedResource(params);
  if (!request.headerList.has("accept")) request.headerList.append("Accept", ua.defaultAcceptValue(request));
  ua.addFetchRecord(params);
  ua.runtime.begin(fetchActor(request), "fetch", ua.mainFetch(params));
  return params.controller;
}

function logStart(ua: Agent, { id, request, callbacks }: FetchParams): void {
  ua.emit({
    type: "fetch-started",
    fetch: id,
    client: request.client?.id ?? null,
    source: request.source,
    record: request.record,
    method: request.method,
    url: request.urlList[0],
    origin: request.origin,
    destination: request.destination,
    mode: request.mode,
    credentials: request.credentialsMode,
    referrerPolicy: request.referrerPolicy || request.policyContainer.referrerPolicy,
    initiator: request.initiator,
    initiatorType: request.initiatorType,
    keepalive: request.keepalive,
    isPreload: request.isPreload,
    bodyLength: request.body?.length ?? null,
    onParallelQueue: callbacks.useParallelQueue === true,
  });
}

defaultAcceptValue.spec = "https://fetch.spec.whatwg.org/#concept-fetch";
export function defaultAcceptValue(ua: Agent, request: Request): string {
  if (request.initiator === "prefetch") return ua.constants.documentAccept;
  switch (request.destination) {
    case "document":
    case "frame":
    case "iframe":
      return ua.constants.documentAccept;
    case "image":
      return "image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5";
    case "json":
      return "application/json,*/*;q=0.5";
    case "style":
      return "text/css,*/*;q=0.1";
    case "text":
      return "text/plain,*/*;q=0.5";
    default:
      return "*/*";
  }
}

/** `actor` and `kind` name the task in schedule keys. */
queueFetchTask.spec = "https://fetch.spec.whatwg.org/#queue-a-fetch-task";
export function queueFetchTask(
  ua: Agent,
  destination: TaskDestination | null,
  actor: string,
  kind: string,
  run: () => void,
): void {
  if (destination === null) ua.runtime.soon(actor, kind, run);
  else if (destination.kind === "parallel-queue") ua.runtime.enqueue(destination, kind, run);
  else ua.runtime.queueTask(destination, "networking", run, actor, kind);
}

export interface BodyReader {
  readonly destination: TaskDestination | null;
  /** Names the reading in schedule keys. */
  readonly actor: string;
  processBody(bytes: Bytes): void;
  processBodyError(failure: StreamFailure): void;
}

fullyReadBody.spec = "https://fetch.spec.whatwg.org/#body-fully-read";
export function fullyReadBody(ua: Agent, { stream }: Body, reader: BodyReader): void {
  const queue = (run: () => void): void =>
    ua.queueFetchTask(reader.destination, reader.actor, "read-body", run);
  stream.observe({
    end: () => queue(() => reader.processBody(stream.bytes)),
    fail: (failure) => queue(() => reader.processBodyError(failure)),
  });
}
