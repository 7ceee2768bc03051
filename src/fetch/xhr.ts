import type { Agent } from "../agent/agent.ts";
import { parseMimeType, withCharset } from "../infra/mime.ts";

/** Text is always sent as UTF-8, so a `Content-Type` that a script set and that names another encoding is corrected. */
correctXhrCharset.spec = "https://xhr.spec.whatwg.org/#the-send()-method";
export function correctXhrCharset(_ua: Agent, contentType: string, body: "text" | "search-params"): string {
  const type = parseMimeType(contentType);
  if (body !== "text" || type === null || (type.charset ?? "utf-8").toLowerCase() === "utf-8")
    return contentType;
  return withCharset(type, "UTF-8").serialized;
}
