import type { EventOf } from "../../agent/events.ts";
import type { FetchEvent } from "../../fetch/events.ts";
import type { HeaderList } from "../../infra/header-list.ts";
import { formatNumber, plural } from "../../infra/numbers.ts";
import { withoutCredentials } from "../../infra/url.ts";
import { describeCacheUse, describeExplanation, isRoutine } from "../../log/explanations.ts";
import { describeQuota } from "../../log/quota-holders.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import { about, type Cast, type Line, type Narration, trouble } from "./line.ts";

function headerDetails(headers: HeaderList): string[] {
  return headers.all.map(({ name, value }) => `${name}: ${decodeHeader(value)}`);
}

/** The Sec-Fetch headers go on one line, and those that say nothing new are left out. */
function requestDetails(headers: HeaderList): string[] {
  const metadata = headers.all
    .filter(({ key }) => key.startsWith("sec-fetch-"))
    .map(({ name, value }) => `${name.slice(10)}: ${value}`);
  const others = headers.filter(
    ({ key }) =>
      !/^(sec-fetch-|(sec-ch-ua(-mobile|-platform)?|sec-websocket-(key|version|extensions)|accept|accept-encoding|content-length|upgrade-insecure-requests|user-agent)$)/.test(
        key,
      ),
  );
  return [...headerDetails(others), ...(metadata.length > 0 ? [`Sec-Fetch-${metadata.join(", -")}`] : [])];
}

function started(event: EventOf<"fetch-started">, cast: Cast): Line | null {
  const { source, destination, keepalive, method, url, mode, credentials } = event;
  const who = cast.get(event.record).who || cast.get(event.client).who;
  const kinds: Partial<Record<typeof source, string>> = {
    deferred: "deferred fetch",
    element: destination || "link",
    other: "fetch",
  };
  const kind = source === "fetch" && keepalive ? "keepalive fetch" : (kinds[source] ?? source);
  cast.introduce(event.fetch, who, `${kind} ${url.href}`);
  if (source === "element") cast.elementLoads.add(event.fetch);
  if (source === "other") cast.bareFetches.add(event.fetch);
  if (source === "navigation" || source === "speculation") return null;
  return { who, text: `starts ${kind} ${method} ${url.href} (${mode}, credentials ${credentials})` };
}

function received({ request, route }: EventOf<"server-received">, cast: Cast): Line {
  cast.requests.set(request.id, request);
  const remarks = [
    request.isPreflight && "preflight",
    request.body && plural(request.body.length, "byte"),
    route === null && "no route",
  ].filter(Boolean);
  const text = `gets ${request.method} ${request.url.href}${remarks.length > 0 ? ` (${remarks.join(", ")})` : ""}`;
  return { who: "server", text, details: requestDetails(request.headers) };
}

export const requestNarration: Narration<
  FetchEvent["type"] | "server-received" | "server-responded" | "server-finished"
> = {
  "fetch-started": started,
  "request-sent": null,
  "server-received": received,
  "server-responded": ({ request, head }, cast) => ({
    who: "server",
    text: `answers ${head.status} for ${cast.requests.get(request)?.url.href}`,
    details: headerDetails(head.headers).filter((line) => line !== "Content-Type: text/html"),
  }),
  "server-finished": ({ request, outcome }, cast) =>
    outcome === "canceled"
      ? { who: "server", tone: "yellow", text: `is hung up on for ${cast.requests.get(request)?.url.href}` }
      : null,
  "response-received": () => null,
  "fetch-redirected": ({ fetch, status, url }, cast) =>
    about(cast.get(fetch), () => `follows the ${status} to ${url.href}`),
  "url-upgraded": ({ fetch, url, by }, cast) =>
    about(cast.get(fetch), () => `upgrades the URL to ${url.href} (${by})`),
  "cache-used": (event, cast) => ({ who: cast.get(event.fetch).who, ...describeCacheUse(event) }),
  explanation: (event, cast) => ({
    who: cast.get(event.fetch).who || "storage",
    tone: isRoutine(event) ? "dim" : "yellow",
    ...describeExplanation(event),
    ...(isRoutine(event) && { spec: undefined }),
  }),
  "fetch-responded": ({ fetch, url, responseType }, cast) =>
    responseType === "opaque"
      ? about(cast.get(fetch), () => `gets an opaque response from ${url.href}`)
      : null,
  "fetch-failed": ({ fetch, reason, detail }, cast) =>
    trouble(cast.get(fetch).who, `${cast.get(fetch).what} fails`, reason, detail),
  "login-answered": ({ fetch, url, isCanceled }, cast) =>
    about(
      cast.get(fetch),
      () => `${isCanceled ? "cancels the login" : "logs in"} for ${withoutCredentials(url).href}`,
    ),
  "fetch-done": null,
  "fetch-callback": ({ fetch, callback, value }, cast) =>
    cast.bareFetches.has(fetch)
      ? about(
          cast.get(fetch),
          (what) => `${what} calls back: ${callback}${value === null ? "" : ` (${value})`}`,
        )
      : null,
  "timing-entry": null,
  "group-terminated": null,
  "call-refused": ({ api, client, url, reason, detail }, cast) =>
    trouble(cast.get(client).who, `${api} refuses ${url?.href ?? "a request"}`, reason, detail),
  "deferred-queued": ({ deferred, client, method, url, length, activateAfter }, cast) => {
    const when = activateAfter === null ? "" : `, for ${formatNumber(activateAfter)} ms at most`;
    return about(
      cast.introduce(deferred, cast.get(client).who, url.href),
      () => `defers ${method} ${url.href} (${plural(length, "byte")} of quota${when})`,
    );
  },
  "deferred-activated": null,
  "quota-reserved": ({ navigable, reservation }, cast) => ({
    who: cast.get(navigable).who,
    tone: "dim",
    text: `has ${reservation === "none" ? "no" : `the ${reservation}`} deferred-fetch quota reserved`,
  }),
  "quota-exceeded": ({ client, requested, available, holders }, cast) => ({
    who: cast.get(client).who,
    tone: "yellow",
    text: `needs ${plural(requested, "byte")} of deferred-fetch quota, and has ${formatNumber(available)}`,
    details: describeQuota(holders),
  }),
};
