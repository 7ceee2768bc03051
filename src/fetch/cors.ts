import type { Agent } from "../agent/agent.ts";
import type { Request } from "./request.ts";
import { type Refusal, type Response, refusal } from "./response.ts";

/** Null is success. It is the heart of https://fetch.spec.whatwg.org/#cors-protocol */
corsCheck.spec = "https://fetch.spec.whatwg.org/#concept-cors-check";
export function corsCheck(ua: Agent, request: Request, response: Response): Refusal | null {
  const origin = response.headerList.get("access-control-allow-origin"); // 1
  // 2
  if (origin === null)
    return refusal("cors-origin-missing", response.status >= 300 ? `its status is ${response.status}` : "");
  if (request.credentialsMode !== "include" && origin === "*") return null; // 3
  // 4
  const requestOrigin = ua.serializeRequestOrigin(request);
  if (requestOrigin !== origin) {
    const detail =
      origin === "*"
        ? "* does not cover a request with credentials"
        : `it is ${origin}, not ${requestOrigin}`;
    return refusal("cors-origin-mismatch", detail);
  }
  if (request.credentialsMode !== "include") return null; // 5
  const credentials = response.headerList.get("access-control-allow-credentials"); // 6
  if (credentials === "true") return null; // 7
  return refusal("cors-credentials"); // 8
}
