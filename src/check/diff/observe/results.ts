import { isDeepStrictEqual } from "node:util";
import { WebException } from "../../../agent/errors.ts";
import { type Response, responseUrl } from "../../../fetch/response.ts";
import { utf8Decode } from "../../../infra/bytes.ts";
import { decodeHeader } from "../../../scenario/bodies.ts";
import type { Expectation, Step } from "../../../scenario/types.ts";
import { consoleLines } from "../../../session/expect/documents.ts";
import { exceptionAttributes } from "../../../session/expect/fetches.ts";
import type { DeferredHandle, FetchHandle } from "../../../session/handles.ts";
import type { Side } from "../side.ts";
import { type Difference, difference, type Observer, paired, unequal, type Value } from "./difference.ts";

function courseOf({ stop, hasFailed }: Side): string {
  return stop?.message ?? (hasFailed ? "it fails" : "it is carried out");
}

/** What the step itself gave: an exception, a value, or a failure. */
export const stepResults: Observer = function* (base, head, { verb }) {
  const [old, now] = [base.session.completion, head.session.completion];
  if (head.stop || head.hasFailed !== base.hasFailed) {
    yield difference(
      head.stop instanceof Error ? "never-settles" : "step",
      `the ${verb} step`,
      courseOf(base),
      courseOf(head),
    );
  } else if (old.threw !== now.threw) {
    yield difference("exception", `what ${verb} throws`, old.threw, now.threw);
  } else if (!isDeepStrictEqual(old.returned ?? null, now.returned ?? null)) {
    const stepChecks = { returns: old.returned ?? null } as Partial<Step>;
    yield { ...difference("return-value", `what ${verb} returns`, old.returned, now.returned), stepChecks };
  }
};

function resultOf({ state, error, response, body }: FetchHandle): Record<string, Value> {
  const isReadable = response !== null && !response.type.startsWith("opaque") && response.error === null;
  return {
    state,
    error: error instanceof WebException ? error.name : null,
    status: response?.status,
    type: response?.type,
    redirected: response && isReadable && response.urlList.length > 1,
    url: response && (responseUrl(response)?.hrefWithoutFragment ?? ""),
    body: body && (body.length <= 4096 ? utf8Decode(body) : null),
  };
}

function headersOf({ headerList: headers }: Response): Record<string, string | null> {
  return Object.fromEntries(headers.all.map(({ key }) => [key, decodeHeader(headers.get(key))]));
}

function* betweenFetches(name: string, base: FetchHandle, head: FetchHandle): Generator<Difference> {
  const about = { subject: "fetch", name } as const;
  for (const [key, was, is] of unequal(resultOf(base), resultOf(head))) {
    // No expectation says that a field is absent, but then the state or the callbacks differ too.
    if (was !== null)
      yield difference("fetch-result", `${key} of ${name}`, was, is, { ...about, [key]: was } as Expectation);
  }
  if (base.callbacks.join() !== head.callbacks.join())
    yield difference("callbacks", `callbacks of ${name}`, base.callbacks, head.callbacks, {
      ...about,
      callbacks: [...base.callbacks],
    });
  // Only another spec, which a bare fetch stands for, holds a controller.
  const [old, now] = [base.controller?.state, head.controller?.state];
  if (base.signal === null && old && old !== now)
    yield difference("controller", `controller of ${name}`, old, now, { ...about, controller: old });
  if (!base.response || !head.response || base.response.status !== head.response.status) return;
  for (const [key, was, is] of unequal(headersOf(base.response), headersOf(head.response)))
    yield difference("response-header", `${key} as ${name} shows it`, was, is, {
      ...about,
      headers: { [key]: was },
    });
}

function* betweenDeferred(name: string, base: DeferredHandle, head: DeferredHandle): Generator<Difference> {
  const about = { subject: "deferred", name } as const;
  const [old, now] = [base.record?.activated, head.record?.activated];
  if (old !== undefined && now !== undefined && old !== now)
    yield difference("activated", `activated of ${name}`, old, now, { ...about, activated: old });
  if (!base.error || base.error.name !== head.error?.name) return;
  for (const [key, was, is] of unequal(exceptionAttributes(base.error), exceptionAttributes(head.error)))
    yield difference("exception-attribute", `${key} of what ${name} threw`, was, is, {
      ...about,
      exception: { [key]: was },
    });
}

/** What pages hold of their fetches, deferred fetches and elements. */
export const handles: Observer = function* (base, head) {
  for (const [name, old, now] of paired(base.handles, head.handles)) {
    if (old.kind === "navigable" || now.kind === "navigable") continue;
    if (old.owner.activity === "gone" || now.owner.activity === "gone") continue;
    if (old.kind === "fetch" && now.kind === "fetch") yield* betweenFetches(name, old, now);
    if (old.kind === "deferred" && now.kind === "deferred") yield* betweenDeferred(name, old, now);
    if (old.kind === "load" && now.kind === "load" && old.element.state !== now.element.state) {
      const { state } = old.element;
      yield difference("load", `state of ${name}`, state, now.element.state, {
        subject: "load",
        name,
        state,
      });
    }
  }
};

export const consoleOutput: Observer = function* (base, head) {
  if (base.session.pages === null) return;
  const [old, now] = [consoleLines(base.session), consoleLines(head.session)];
  for (const text of new Set([...old, ...now])) {
    const [count, other] = [old, now].map((lines) => lines.filter((line) => line === text).length);
    if (count !== other)
      yield difference("console", `console lines "${text}"`, count, other, {
        subject: "console",
        text,
        count,
      });
  }
};
