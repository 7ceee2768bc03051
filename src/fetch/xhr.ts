import type { Agent } from "../agent/agent.ts";
import { parseMimeType, withCharset } from "../infra/mime.ts";
import type { Request } from "./request.ts";

/** Text is always sent as UTF-8, so a `Content-Type` that a script set and that names another encoding is corrected. */
correctXhrCharset.spec = "https://xhr.spec.whatwg.org/#the-send()-method";
export function correctXhrCharset(_ua: Agent, contentType: string, body: "text" | "search-params"): string {
  const type = parseMimeType(contentType);
  if (body !== "text" || type === null || (type.charset ?? "utf-8").toLowerCase() === "utf-8")
    return contentType;
  return withCharset(type, "UTF-8").serialized;
}

/** Whether a request that has failed fires `error`, `abort` or `timeout` before its `loadend`. */
firesXhrFailureEvent.spec = "https://xhr.spec.whatwg.org/#request-error-steps";
export function firesXhrFailureEvent(_ua: Agent, _request: Request): boolean {
  return true;
}
