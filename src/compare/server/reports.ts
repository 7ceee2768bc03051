import type { IncomingRequest } from "./http1.ts";

/** A CSP report says where in a script the violation was, and for a step that is the driver's script. */
export function withoutScriptPlace(request: IncomingRequest): IncomingRequest {
  if (request.headers.get("content-type") !== "application/csp-report") return request;
  const place = /,"(line-number|column-number|source-file)":(\d+|"[^"]*")/g;
  const body = Buffer.from(request.body.toString("latin1").replace(place, ""), "latin1");
  const headers = request.headers.clone();
  if (headers.has("content-length")) headers.set("Content-Length", String(body.length));
  return { ...request, headers, body };
}
