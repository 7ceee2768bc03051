import type { Agent } from "../../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../../agent/environment.ts";
import { SpecViolation } from "../../agent/errors.ts";
import type { FetchCallbacks } from "../../fetch/records.ts";
import { createRequest, type Request } from "../../fetch/request.ts";
import { type Response, unfiltered } from "../../fetch/response.ts";
import { noBytes } from "../../infra/bytes.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { isOneOf } from "../../infra/lists.ts";
import { parseUrl, type Url } from "../../infra/url.ts";
import { quote } from "../../scenario/bad-input.ts";
import { headerLines } from "../../scenario/bodies.ts";
import { suggest } from "../../scenario/suggest.ts";
import type { FetchCallback, Step } from "../../scenario/types.ts";
import { BadStep, failed, type StepCheck } from "../failure.ts";
import type { FetchHandle } from "../handles.ts";
import type { Session } from "../session.ts";
import { extractedBody, newFetchHandle, settleFetch } from "./fetching.ts";

/** No API stands between these steps and the model, so a bad value is bad input. */
export function oneOf<Word extends string>(
  key: string,
  words: readonly Word[],
  value: string | undefined,
  fallback: Word,
): Word {
  if (value === undefined) return fallback;
  if (isOneOf(words, value)) return value;
  throw new BadStep(
    `${quote(value)} is not a value of "${key}"${suggest(value, words.filter(Boolean))}`,
    key,
  );
}

export function urlIn(client: Environment, text: string, ...keys: string[]): Url {
  const url = parseUrl(text, apiBaseUrl(client));
  if (url === null) throw new BadStep(`${quote(text)} is not a URL`, ...keys);
  return url;
}

function bareRequest(ua: Agent, client: Environment, step: Step<"bareFetch">): Request {
  const request = createRequest(urlIn(client, step.url, "bareFetch"), client, {
    method: step.method ?? "GET",
    headerList: HeaderList.from(headerLines(step.headers)),
    body: extractedBody(ua, step.body)?.body ?? null,
    integrityMetadata: step.integrity ?? "",
    keepalive: step.keepalive ?? false,
    initiatorType: step.initiatorType ?? null,
  });
  const { enumerations } = ua;
  request.mode = oneOf("mode", enumerations.RequestMode, step.mode, request.mode);
  request.credentialsMode = oneOf(
    "credentials",
    enumerations.RequestCredentials,
    step.credentials,
    request.credentialsMode,
  );
  request.cacheMode = oneOf("cache", enumerations.RequestCache, step.cache, request.cacheMode);
  request.redirectMode = oneOf("redirect", enumerations.RequestRedirect, step.redirect, request.redirectMode);
  request.referrerPolicy = oneOf("referrerPolicy", enumerations.ReferrerPolicy, step.referrerPolicy, "");
  request.destination = oneOf("destination", enumerations.RequestDestination, step.destination, "");
  if (step.referrer !== undefined)
    request.referrer = step.referrer === "" ? "no-referrer" : urlIn(client, step.referrer, "referrer");
  return request;
}

function callbacksFor({ ua }: Session, handle: FetchHandle, step: Step<"bareFetch">): FetchCallbacks {
  const on = <Args extends unknown[]>(name: FetchCallback, steps?: (...args: Args) => void) => {
    if (!(step.callbacks?.includes(name) ?? (name !== "earlyHints" || step.mode === "navigate")))
      return undefined;
    return (...args: Args) => {
      handle.callbacks.push(name);
      steps?.(...args);
    };
  };
  const fail = (reason = handle.response?.error?.reason ?? "body-broken") =>
    settleFetch(handle, {
      error: ua.fetchException({ reason, abortReason: handle.controller?.serializedAbortReason }),
    });
  const receive = (response: Response) => {
    Object.assign(handle, { response, state: "pending", error: null });
    if (response.error) fail();
  };
  const finish = (response: Response) => {
    if (handle.response !== response) receive(response);
    const stream = unfiltered(response).body?.stream;
    stream?.observe({ fail: ({ reason }) => fail(reason) });
    settleFetch(handle, { body: stream?.bytes ?? noBytes });
  };
  return {
    processRequestBodyChunkLength: on("requestBodyChunk"),
    processRequestEndOfBody: on("requestEndOfBody"),
    processEarlyHintsResponse: on("earlyHints"),
    processResponse: on("response", receive),
    processResponseEndOfBody: on("responseEndOfBody", finish),
    processResponseConsumeBody: on("consumeBody", finish),
    useParallelQueue: step.parallelQueue,
  };
}

/** A step that asks for what the spec forbids fails. It is no fault of the model's. */
function unlessForbidden(key: string, steps: () => void): StepCheck | undefined {
  try {
    steps();
    return undefined;
  } catch (error) {
    if (!(error instanceof SpecViolation)) throw error;
    return failed(key, "the specification does not allow this", { text: error.message, spec: error.spec });
  }
}

function bareFetch(session: Session, step: Step<"bareFetch">): StepCheck | undefined {
  const client = session.names.actor(step.in);
  const request = bareRequest(session.ua, client, step);
  const handle = session.names.bind(step.as, newFetchHandle(client, null));
  return unlessForbidden("bareFetch", () => {
    handle.controller = session.ua.fetch(request, callbacksFor(session, handle, step));
  });
}

function control({ ua, names }: Session, { name, operation }: Step<"control">): StepCheck | undefined {
  const { controller, owner } = names.find(name, ["fetch"], "control");
  if (controller === null) return failed("control", `${quote(name)} was refused, so it has no controller`);
  const operations = {
    abort: () => ua.abortFetchController(controller),
    terminate: () => ua.terminateFetchController(controller),
    reportTiming: () => ua.reportTiming(controller, owner),
    extractFullTimingInfo: () => ua.extractFullTimingInfo(controller),
    nextManualRedirect: () => ua.processNextManualRedirect(controller),
    suspend: () => ua.suspendFetch(controller),
    resume: () => ua.resumeFetch(controller),
  };
  return unlessForbidden("operation", operations[operation]);
}

export const bareFetchVerbs = { bareFetch, control };
