import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import { utf8Encode } from "../infra/bytes.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl, parseUrl, type Url } from "../infra/url.ts";
import { type BodyWithType, bodyFromBytes } from "./body.ts";
import { type ApiCall, keepaliveShortfall, loggingRefusal, logRefusedCall } from "./refused-call.ts";
import { createRequest, type Request } from "./request.ts";
import { type Refusal, refusal } from "./response.ts";

sendBeacon.spec = "https://w3c.github.io/beacon/#sec-processing-model";
export function sendBeacon(
  ua: Agent,
  client: Environment,
  input: string,
  data: BodyWithType | null,
): boolean {
  const call: ApiCall = { api: "sendBeacon", client, input, init: { body: data } };
  const request = loggingRefusal(ua, call, () => ua.createBeaconRequest(client, input, data));
  if (!ua.admitBeacon(request)) {
    const { reason, detail } = ua.explainRefusedBeacon(request);
    logRefusedCall(ua, call, new WebException("TypeError", reason, detail));
    return false;
  }
  ua.fetch(request, {});
  return true;
}

/** Why `admitBeacon` has turned it down. It is here for the log. */
explainRefusedBeacon.spec = "https://w3c.github.io/beacon/#sec-processing-model";
export function explainRefusedBeacon(ua: Agent, beacon: Request): Refusal {
  return refusal("keepalive-cap", keepaliveShortfall(ua, beacon));
}

createBeaconRequest.spec = "https://w3c.github.io/beacon/#sec-processing-model";
export function createBeaconRequest(
  ua: Agent,
  client: Environment,
  input: string,
  data: BodyWithType | null,
): Request {
  const url = parseUrl(input, apiBaseUrl(client));
  if (url === null || !isHttpUrl(url)) {
    throw new WebException("TypeError", "invalid-request", `"${input}" is not an HTTP(S) URL`).shownAs(
      url === null
        ? "The URL argument is ill-formed or unsupported."
        : "Beacons are only supported over HTTP(S).",
    );
  }
  if (data?.body.source === null) {
    throw new WebException(
      "TypeError",
      "invalid-request",
      "A beacon cannot have a stream as its body",
    ).shownAs("sendBeacon cannot have a ReadableStream body.");
  }
  const request = createRequest(url, client, {
    source: "beacon",
    method: "POST",
    body: data?.body ?? null,
    keepalive: true,
    credentialsMode: "include",
    initiatorType: "beacon",
    unsafeRequest: true,
  });
  if (data?.type) {
    request.headerList.append("Content-Type", data.type);
    if (!ua.isCorsSafelistedRequestHeader("content-type", data.type)) request.mode = "cors";
  }
  return request;
}

/** HTML leaves keepalive off, so the link's own navigation would cancel its pings. Browsers set it. */
auditHyperlink.spec = "https://html.spec.whatwg.org/multipage/links.html#hyperlink-auditing";
export function auditHyperlink(ua: Agent, client: Environment, pingUrl: Url, target: Url): void {
  if (!isHttpUrl(pingUrl) || client.document === null) return;
  const from = client.document.url;
  const request = createRequest(pingUrl, client, {
    source: "beacon",
    method: "POST",
    body: bodyFromBytes(utf8Encode("PING")),
    keepalive: true,
    credentialsMode: "include",
    referrer: "no-referrer",
    initiatorType: "ping",
  });
  request.headerList.append("Content-Type", "text/ping");
  if (isSameOrigin(from.origin, pingUrl.origin) || from.scheme !== "https")
    request.headerList.append("Ping-From", from.href);
  request.headerList.append("Ping-To", target.href);
  ua.fetch(request, {});
}
