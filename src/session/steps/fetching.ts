import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import { AbortSource } from "../../fetch/abort-signal.ts";
import type { RequestInit, ResponseObject } from "../../fetch/api/objects.ts";
import { addedRequestOptions } from "../../fetch/api/request-options.ts";
import type { BodyInit, BodyWithType } from "../../fetch/body.ts";
import { noBytes } from "../../infra/bytes.ts";
import { because } from "../../log/notes.ts";
import { bytesOf, headerLines } from "../../scenario/bodies.ts";
import type { Body, FetchOptions, HeaderMap, Step } from "../../scenario/types.ts";
import { BadStep, failed, type StepCheck } from "../failure.ts";
import type { DeferredHandle, FetchHandle } from "../handles.ts";
import type { Session } from "../session.ts";

/** Text and letters are what a page's string would give. Other bytes have no type, as an `ArrayBuffer` has none. */
function bodyInit(body: Body): BodyInit {
  const bytes = bytesOf(body);
  return typeof body === "object" && "base64" in body
    ? { kind: "byte sequence", bytes }
    : { kind: "string", text: bytes };
}

export function extractedBody(ua: Agent, body: Body | undefined): BodyWithType | null {
  return body === undefined ? null : ua.extractBody(bodyInit(body));
}

/** Steps come in thousands of shapes, and V8 is slow to find that a shape lacks a key. So this walks the keys that are there. */
function requestInit(step: FetchOptions, signal: AbortSource): RequestInit {
  const init: { -readonly [Name in keyof RequestInit]: unknown } = {
    method: undefined,
    headers: undefined,
    body: undefined,
    mode: undefined,
    credentials: undefined,
    cache: undefined,
    redirect: undefined,
    referrer: undefined,
    referrerPolicy: undefined,
    integrity: undefined,
    priority: undefined,
    keepalive: undefined,
    signal,
  };
  for (const name in step)
    if (name in init) init[name as keyof RequestInit] = step[name as keyof FetchOptions];
  init.headers &&= headerLines(init.headers as HeaderMap);
  if (init.body !== undefined) init.body = bodyInit(init.body as Body);
  return init as RequestInit;
}

export function newFetchHandle(owner: Environment, signal: AbortSource | null): FetchHandle {
  return {
    kind: "fetch",
    owner,
    signal,
    callbacks: [],
    controller: null,
    state: "pending",
    response: null,
    body: null,
    error: null,
  };
}

export function settleFetch(
  handle: FetchHandle,
  outcome: Pick<FetchHandle, "body"> | Pick<FetchHandle, "error">,
): void {
  if (handle.state !== "pending") return;
  handle.state = "body" in outcome ? "fulfilled" : "rejected";
  if ("body" in outcome) handle.body = outcome.body;
  else handle.error = outcome.error;
}

function fetch({ ua, names }: Session, step: Step<"fetch">): void {
  const client = names.actor(step.in);
  const signal = new AbortSource();
  const handle = names.bind(step.as, newFetchHandle(client, signal));
  const reject = (error: unknown) => settleFetch(handle, { error });
  const resolve = ({ response }: ResponseObject) => {
    handle.response = response;
    if (response.body === null) return settleFetch(handle, { body: noBytes });
    ua.fullyReadBody(response.body, {
      destination: client,
      actor: response.urlList[0]?.hrefWithoutFragment ?? step.url,
      processBody: (body) => settleFetch(handle, { body }),
      processBodyError: (failure) => reject(ua.fetchException(failure)),
    });
  };
  const init = requestInit(step, signal);
  try {
    Object.assign(init, addedRequestOptions(ua, step.init));
  } catch (error) {
    return reject(error);
  }
  handle.controller = ua.fetchMethod(client, step.url, init, { resolve, reject });
}

function fetchLater({ ua, names }: Session, step: Step<"fetchLater">): void {
  const owner = names.actor(step.in);
  const signal = new AbortSource();
  const handle = names.bind<DeferredHandle>(step.as, { kind: "deferred", owner, signal, record: null });
  const init = Object.assign(requestInit(step, signal), { activateAfter: step.activateAfter });
  try {
    handle.record = ua.fetchLater(owner, step.url, Object.assign(init, addedRequestOptions(ua, step.init)));
  } catch (error) {
    if (error instanceof WebException) handle.error = error;
    throw error;
  }
}

function sendBeacon(session: Session, step: Step<"sendBeacon">): StepCheck | undefined {
  const client = session.names.actor(step.in);
  if (client.document === null)
    throw new WebException("TypeError", "invalid-request", "A worker has no sendBeacon");
  const returned = session.ua.sendBeacon(client, step.url, extractedBody(session.ua, step.body));
  session.completion = { returned };
  if (step.returns === undefined || step.returns === returned) return undefined;
  const refusal = returned ? undefined : session.traffic.refusals.at(-1)?.event;
  const notes = refusal ? [because("refused", refusal.reason, refusal.detail)] : [];
  return failed(
    "returns",
    `expected sendBeacon to return ${step.returns}, but it returned ${returned}`,
    ...notes,
  );
}

function abort({ names }: Session, { name }: Step<"abort">): void {
  const { signal } = names.find(name, ["fetch", "deferred"], "abort");
  if (signal === null)
    throw new BadStep('a bareFetch has no signal; use "control" with "operation: abort"', "abort");
  signal.abort();
}

export const fetchVerbs = { fetch, fetchLater, sendBeacon, abort };
