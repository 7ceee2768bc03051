import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { type Refusal, refusal } from "../fetch/response.ts";

blockSynchronousRequest.spec = "https://xhr.spec.whatwg.org/#the-send()-method";
export function blockSynchronousRequest(ua: Agent, { document }: Environment): Refusal | null {
  return document === null || ua.isAllowedToUse(document, "sync-xhr") ? null : refusal("sync-xhr-policy");
}
